import type { Command } from 'commander';
import type { HandFit } from '../../shared/compass/hand/hand-fit.ts';
import type { Histogram } from '../../shared/math/statistics/histogram.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { calibrateDrive, type StationaryCalibration } from '../../shared/output/answer/calibrate-drive.ts';
import { profileFromStationary } from '../../shared/output/answer/fitted-profile.ts';
import { formatDeg, formatFigure, headingText, intervalNote } from '../../shared/output/wording/figures.ts';
import { handAdvice, handFacts, handHeadline } from '../../shared/output/wording/hand-calibration.ts';
import { type AnalysisFlags, addHeadingOptions, readWithSettings } from '../options/analysis-options.ts';
import { addInputOptions } from '../options/input-options.ts';
import { addSaveProfileOptions, keepProfile, type SaveProfileFlags } from '../options/profile-files.ts';
import { inputsText, wrapped } from '../output/paragraphs.ts';
import { factList, printJson, printSections, textTable } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

type Flags = AnalysisFlags & SaveProfileFlags;

const LONGEST_BAR = 40;

export function define(command: Command): void {
  command
    .description("measure the compass's sigma, drift and Allan deviation at rest, or calibrate a sensor turned by hand")
    .option('--json', 'print JSON');
  addInputOptions(addHeadingOptions(addSaveProfileOptions(command))).action(calibrate);
}

async function calibrate(paths: string[], flags: Flags): Promise<void> {
  const { drive, settings } = await readWithSettings(paths, { ...flags, method: 'best' });
  const result = calibrateDrive(drive, settings);
  await keepProfile(flags, drive, (labels) =>
    profileFromStationary(result, settings.profile, labels, drive.compass?.source),
  );
  printWarnings(result.warnings);
  const { inputs, simulated, compass } = drive;
  if (flags.json) printJson({ ...result, inputs, simulated, compass: compass?.source.name });
  else printSections(result.hand?.threeAxis ? handSections(drive, result.hand, flags) : sections(drive, result));
}

function handSections(drive: Drive, hand: HandFit, { saveProfile }: Flags): (string | false)[] {
  return [
    `The sensor turned by hand: ${inputsText(drive)}`,
    wrapped([handHeadline(hand), ...handAdvice(hand)].join(' ')),
    factList(handFacts(hand, drive.compass?.source.fieldUnit === 'uT' ? 'µT' : 'counts')),
    !saveProfile &&
      wrapped(
        'Keep it (--save-profile FILE.json), then write it for the device (azimuth correction --profile FILE.json).',
      ),
  ];
}

function sections(drive: Drive, result: StationaryCalibration): (string | false)[] {
  const stretches = result.spans.length > 1 ? ` in ${result.spans.length} stretches` : '';
  const duration = Number.isNaN(result.durationS) ? '' : ` over ${result.durationS.toFixed(0)} s`;
  const allan = result.allan.map(({ tauS, deviationDeg }) => [`${formatFigure(tauS)} s`, formatDeg(deviationDeg)]);
  return [
    `The compass at rest: ${inputsText(drive)}`,
    result.moved && 'It moved, so these figures are not the noise of the compass.',
    result.hand !== null &&
      wrapped(
        `If it was turned by hand to calibrate it, it covered ${result.hand.coveredPercent.toFixed(0)}% of all directions, and gives no calibration. ${handAdvice(result.hand).join(' ')}`,
      ),
    factList([
      ['Heading', `${drive.compass?.source.name}: ${headingText(result.heading)}`],
      ['Samples', `${result.samples}${duration}${stretches}`],
      ['Mean', formatDeg(result.meanDeg)],
      ['Stationary sigma', `${sigmaText(result.sigmaMagDeg)}${intervalNote(result.sigmaIntervalDeg)}`],
      ['Drift', formatDeg(result.driftDeg)],
      ['Peak to peak', formatDeg(result.peakToPeakDeg)],
    ]),
    histogramText(result.histogram),
    allan.length > 0 && textTable([['Averaged over', 'Allan deviation'], ...allan]),
  ];
}

/** Three digits, as the figure is typed into other commands. */
function sigmaText(sigmaDeg: number): string {
  return sigmaDeg > 0 && sigmaDeg < 1 ? `${sigmaDeg.toPrecision(3)}°` : formatDeg(sigmaDeg);
}

function histogramText({ startDeg, binWidthDeg, counts }: Histogram): string {
  const tallest = Math.max(...counts);
  const rows = counts.map((count, bin) => [formatDeg(startDeg + (bin + 0.5) * binWidthDeg), `${count}`]);
  const bars = ['', ...counts.map((count) => '#'.repeat(Math.ceil((LONGEST_BAR * count) / tallest)))];
  const lines = textTable([['From the mean', 'Samples'], ...rows]).split('\n');
  return lines.map((line, i) => `${line}  ${bars[i]}`.trimEnd()).join('\n');
}
