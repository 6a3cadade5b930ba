import type { Analysis } from '../../../analysis/types/analysis.ts';
import { usualIntervalS } from '../../../math/series/sampling.ts';
import { type Alignment, allCompasses } from '../../../model/drive.ts';
import type { Method } from '../../../model/track.ts';
import { headingText } from '../../wording/figures.ts';
import { counted } from '../../wording/numbers.ts';
import { joined } from '../../wording/sentences.ts';
import { capitalised } from '../../wording/table.ts';
import { type FactRow, factRows, section } from '../document/blocks.ts';
import { devicesOf, type ListedDevice } from '../document/devices.ts';
import type { Section } from '../document/report.ts';
import { type DriveSource, durationText, timeText } from './report-source.ts';

export const METHOD_TEXT: Record<Method, string> = {
  receiver: 'The receiver’s own speed and course',
  doppler: 'Solved from raw Doppler',
  carrier: 'Solved from time-differenced carrier phase',
  position: 'Differences of successive positions',
  best: 'The best source at each epoch: raw Doppler, carrier phase or the receiver’s own',
  smooth: 'Every Doppler and phase step of the drive, smoothed together',
  filter: 'Kalman smoother, without the compass',
};

const ALIGNMENT_TEXT: Record<Alignment, string> = {
  'arrival-times': 'The logger’s arrival times, mapped to GNSS time',
  'line-order': 'Order in the log: each epoch takes the last heading before it',
  'utc-stamps': 'The compass’s own time stamps',
  'compass-clock': 'The logger’s clock',
  none: 'None',
};

export function equipment(source: DriveSource & { analysis: Partial<Pick<Analysis, 'heading'>> }): Section {
  const { drive, analysis, provenance } = source;
  const { timeS } = analysis.series;
  const [startS, endS] = [timeS[0], timeS[timeS.length - 1]];
  const span = drive.dated ? `${timeText(source, startS)} to ${timeText(source, endS)} UTC` : 'The log has no date';
  const devices = devicesOf(drive, source.options.devices);
  const rates = new Map(
    allCompasses(drive).map(({ source, samples }) => [source.name, rateText(samples.timeS, 'sample')]),
  );
  const facts = factRows([
    ['Vehicle', provenance.vehicle || analysis.settings.profile?.vehicle || 'Not stated'],
    ['Time', `${span}; ${durationText(endS - startS)}`],
    ...devices.map((device, i) => deviceFact(device, i === 0 ? rateText(timeS, 'solution') : rates.get(device.name))),
    ['Velocity', METHOD_TEXT[analysis.method]],
    ['Heading', analysis.heading && capitalised(headingText(analysis.heading))],
    ['Common clock', analysis.heading && ALIGNMENT_TEXT[drive.alignment]],
  ]);
  return section('Equipment', facts);
}

function deviceFact({ role, name, model, serialNumber, firmware }: ListedDevice, rate: string | undefined): FactRow {
  const identity = joined(
    '; ',
    model,
    serialNumber && `serial number ${serialNumber}`,
    firmware && `firmware ${firmware}`,
  );
  const logged = `Logged as “${name}”${rate ? `; ${rate}` : ''}`;
  return [role, identity ? { text: capitalised(identity), detail: logged } : logged];
}

function rateText(timesS: Float64Array, noun: string): string {
  const intervalS = usualIntervalS(timesS);
  const count = counted(timesS.length, noun);
  if (Number.isNaN(intervalS)) return count;
  const short = (value: number): number => Number(value.toPrecision(2));
  return intervalS > 1.05
    ? `${count}, about one in ${short(intervalS)} s`
    : `${count} at about ${short(1 / intervalS)} Hz`;
}
