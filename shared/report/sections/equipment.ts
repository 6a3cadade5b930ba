import type { Alignment } from '../../records/drive.ts';
import type { Method } from '../../records/track.ts';
import { usualIntervalS } from '../../series/sampling.ts';
import { headingText } from '../../wording/figures.ts';
import type { Fact, Section } from '../document/report.ts';
import { capitalised, counted, durationText, type ReportSource, timeText } from './report-source.ts';

export const METHOD_TEXT: Record<Method, string> = {
  receiver: 'The receiver’s own speed and course',
  doppler: 'Solved from raw Doppler',
  carrier: 'Solved from time-differenced carrier phase',
  position: 'Differences of successive positions',
  best: 'Solved from raw Doppler and carrier phase',
  filter: 'Kalman smoother, without the compass',
};

const ALIGNMENT_TEXT: Record<Alignment, string> = {
  'arrival-times': 'The logger’s arrival times, mapped to GNSS time',
  'line-order': 'Order in the log: each epoch takes the last heading before it',
  'utc-stamps': 'The compass’s own time stamps',
  'compass-clock': 'The logger’s clock',
  none: 'None',
};

export function equipment(source: ReportSource): Section {
  const { drive, analysis, provenance } = source;
  const { timeS } = analysis.series;
  const [startS, endS] = [timeS[0], timeS[timeS.length - 1]];
  const span = drive.dated ? `${timeText(source, startS)} to ${timeText(source, endS)} UTC` : 'The log has no date';
  const facts: Fact[] = [
    ['Vehicle', provenance.vehicle || analysis.settings.profile?.vehicle || 'Not stated'],
    ['Time', `${span}; ${durationText(endS - startS)}`],
    [
      'GNSS receiver',
      device(drive.receiver ?? 'raw measurements', drive.sources.receivers, rateText(timeS, 'solution')),
    ],
    ['Velocity', `${METHOD_TEXT[analysis.method]} (method ${analysis.method})`],
  ];
  if (drive.compass) {
    const { source: compass, samples } = drive.compass;
    facts.push(['Compass', device(compass.name, drive.sources.compasses, rateText(samples.timeS, 'sample'))]);
  }
  facts.push(
    ['Heading', capitalised(headingText(analysis.heading))],
    ['Common clock', ALIGNMENT_TEXT[drive.alignment]],
  );
  return { title: 'Equipment', blocks: [{ kind: 'facts', facts }] };
}

function device(name: string, found: string[], rate: string): Fact[1] {
  const others = found.filter((other) => other !== name);
  return {
    text: `Logged as “${name}”; ${rate}`,
    detail: others.length > 0 ? `Also in the log, and not used: ${others.join(', ')}` : undefined,
  };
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
