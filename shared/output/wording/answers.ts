import { forbidsCalibration, hidesIron, voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Band, CalibrationTerm, Figures, RefinedFigures } from '../../analysis/types/analysis.ts';
import type { Finding, FindingKind } from '../../analysis/types/finding.ts';
import { fitOf } from '../../analysis/types/flight.ts';
import type { Judgement } from '../../analysis/types/judgement.ts';
import { formatDeg, formatInterval, intervalNote, speedText } from './figures.ts';
import { flightAnswers, flightTable } from './flight.ts';
import { mountingBiasDeg, mountingBiasFact } from './installation.ts';
import { counted, countText, listText, UNKNOWN } from './numbers.ts';
import { kindsText, ownShareText } from './phrases.ts';
import { joined, present, sentences } from './sentences.ts';
import { type Columns, type Fact, speedColumns, type WordedTable, wordedTable } from './table.ts';

export type Answered = Omit<Figures, 'series'> & Pick<Judgement, 'verdict' | 'findings'>;

/** A band with fewer pairs is not quoted as the receiver's accuracy. */
const FEWEST_PAIRS_QUOTED = 30;
const NOTABLE_SLIP_RATIO = 1.2;
const WORST_JUDGE_DEG = 5;
const BEYOND_CALIBRATION: FindingKind[] = ['mount-moved', 'drift', 'disturbance', 'compass-noise'];
const TERM_TEXT: Record<CalibrationTerm, string> = {
  mirroring: 'sense of turning',
  iron: 'iron',
  deviation: 'deviation',
  latency: 'lag',
};

/** The three questions that the command, the window and the report's first page answer, each once. */
export function threeAnswers(analysis: Answered): Fact[] {
  const fit = fitOf(analysis);
  const flown = fit && analysis.attitude && flightAnswers(fit, analysis.rmsDeg, analysis.attitude);
  return [
    { label: 'Compass as installed', ...(flown?.installed ?? installed(analysis)) },
    { label: 'After calibration', ...(flown?.calibrated ?? calibrated(analysis)) },
    { label: "Receiver's azimuth", ...receiver(analysis) },
  ];
}

/** Whether the answer gives a calibration, or at least a bias, to use. It then gives their doubts too. */
export function offersCalibration(analysis: Answered): boolean {
  const { findings, calibrated } = analysis;
  if (findings.some((each) => forbidsCalibration(each) || hidesIron(each))) return false;
  return Boolean(calibrated?.improves) || !Number.isNaN(mountingBiasDeg(analysis));
}

/** The three answers, and the bias to enter where there is one. */
export function headlineFacts(analysis: Answered): Fact[] {
  const hasBias = offersCalibration(analysis) && !analysis.flight;
  return present([...threeAnswers(analysis), hasBias && mountingBiasFact(analysis)]);
}

/** The first sentence of the detail is enough for a short answer. */
type Reply = Pick<Fact, 'value' | 'detail'>;

function cannotTell(detail: string): Reply {
  return { value: 'Cannot tell', detail };
}

function installed(analysis: Answered): Reply {
  const { rmsDeg, rmsIntervalDeg, pairs, profile, allSamples, compassShare, settings, findings } = analysis;
  if (findings.some(voidsFigures))
    return cannotTell(
      `The difference is ${formatDeg(rmsDeg)} RMS over ${counted(pairs, 'pair')}, but that is not the accuracy of the compass.`,
    );
  const where = findings.some(({ kind }) => kind === 'one-heading') ? ' It holds at this heading only.' : '';
  const slips =
    compassShare && Math.max(compassShare.rmsDeg / rmsDeg, rmsDeg / compassShare.leastRmsDeg) > NOTABLE_SLIP_RATIO;
  const own = slips ? ` Without ${kindsText(compassShare.causes)} it is ${ownShareText(compassShare)}.` : '';
  const against = settings.referenceHeading ?? 'the GNSS azimuth';
  const removed = profile === null ? 'about the mean' : `with the profile "${profile}"`;
  const all = allSamples
    ? ` With the disturbed stretches: ${formatDeg(allSamples.rmsDeg)} over ${counted(allSamples.pairs, 'pair')}.`
    : '';
  return {
    value: formatDeg(rmsDeg),
    detail: `RMS from ${against} over ${counted(pairs, 'pair')}${intervalNote(rmsIntervalDeg)}, ${removed}.${own}${where}${all}`,
  };
}

function calibrated({ calibrated: fit, allSamples, rmsDeg, findings }: Answered): Reply {
  if (findings.some(forbidsCalibration)) return cannotTell('No calibration can be made from this drive.');
  if (!fit || Number.isNaN(fit.heldOutRmsDeg))
    return cannotTell('There are too few pairs to fit a calibration and test it.');
  const all = allSamples ? ` With the disturbed stretches: ${formatDeg(allSamples.heldOutRmsDeg)}.` : '';
  if (fit.improves) {
    return {
      value: `${formatDeg(fit.heldOutRmsDeg)}${fit.doubts.length > 0 ? ', in doubt' : ''}`,
      detail: `RMS on stretches that it was not fitted to${intervalNote(fit.heldOutIntervalDeg)}. It fits ${fittedText(fit)}.${all}`,
    };
  }
  if (fit.terms.length === 0)
    return cannotTell('This drive determines no more than the bias. Drive a slow, full circle in each direction.');
  const worse = fit.heldOutRmsDeg > rmsDeg && formatDeg(fit.heldOutRmsDeg) !== formatDeg(rmsDeg);
  return {
    value: 'No gain',
    detail: `It leaves ${formatDeg(fit.heldOutRmsDeg)} on stretches that it was not fitted to${worse ? ', which is worse than no fit' : ''}. It fits ${fittedText(fit)}.${all}`,
  };
}

function fittedText({ terms, averagedOverS, slip }: RefinedFigures): string {
  const fitted = listText(['bias', ...terms.map((term) => TERM_TEXT[term])]);
  const averaged = averagedOverS > 0 ? `, with the field averaged over ${Number(averagedOverS.toPrecision(2))} s` : '';
  const takenOut = joined(' and ', slip.current && 'the current', !!slip.leverArmM && "the antenna's swing in turns");
  return `${fitted}${averaged}${takenOut && `, and with ${takenOut} taken out`}`;
}

function receiver(analysis: Answered): Reply {
  const { azimuthQuality, settings, sideslip } = analysis;
  if (analysis.platform.kind === 'multirotor') return cannotTell('A multirotor does not point where it goes.');
  if (sideslip) {
    return {
      value: `≤ ${formatDeg(sideslip.rmsDeg)}`,
      detail: `RMS from ${settings.referenceHeading} over ${counted(sideslip.pairs, 'pair')}${intervalNote(sideslip.rmsIntervalDeg)}. It includes the vehicle's sideslip.`,
    };
  }
  if (settings.referenceHeading !== null) return cannotTell('The vehicle did not move.');
  if (analysis.findings.some(forbidsCalibration)) return cannotTell('This comparison says nothing about the receiver.');
  if (!judgesReceiver(analysis))
    return cannotTell('On this drive the compass is not good enough to judge the receiver by.');
  const quoted = azimuthQuality.bands.filter(({ pairs }) => pairs >= FEWEST_PAIRS_QUOTED);
  if (quoted.length === 0) return cannotTell('There are too few pairs at any one speed.');
  const [fastest, ...slower] = quoted.toReversed();
  const at = (band: Band): string => `${boundText(band)} at ${speedText(band.meanSpeedMps, settings.speedUnit)}`;
  const others = slower.length > 0 ? `, and ${at(slower[slower.length - 1])}` : '';
  const basis = azimuthQuality.basis === 'calibrated' ? 'calibrated compass' : 'compass as installed';
  return {
    value: boundText(fastest),
    detail: `One sigma at ${speedText(fastest.meanSpeedMps, settings.speedUnit)}${others}. Judged by the ${basis}, whose errors in motion can only add to it.`,
  };
}

/** A compass that calibration leaves this far off bounds the receiver too loosely to be of use. */
function judgesReceiver({ verdict, findings, settings, calibrated, rmsDeg }: Answered): boolean {
  const leftDeg = calibrated?.improves ? calibrated.heldOutRmsDeg : rmsDeg;
  const unfit =
    findings.some((each) => forbidsCalibration(each) || isLastingFault(each)) ||
    (verdict.kind === 'bad-compass' && leftDeg > WORST_JUDGE_DEG);
  return !unfit && settings.referenceHeading === null;
}

function isLastingFault({ kind, severity }: Finding): boolean {
  return severity === 'fault' && BEYOND_CALIBRATION.includes(kind);
}

/** Where the sigma cannot be told from zero, or the compass's noise is unknown, only a bound is given. */
function boundText({ sigmaGnssDeg, sigmaGnssIntervalDeg: { low, high }, rmsDeg, pairs }: Band): string {
  if (pairs === 0) return UNKNOWN;
  return low > 0 ? formatDeg(sigmaGnssDeg) : `≤ ${formatDeg(high || rmsDeg)}`;
}

/** The third answer at each speed. Where the receiver cannot be judged, it has the differences alone. */
export function answerBandTable(analysis: Answered): WordedTable {
  // Against the attitude, speed says nothing.
  if (analysis.flight) return flightTable(analysis.flight);
  const { azimuthQuality, settings, sigmaMagDeg } = analysis;
  const [band, meanSpeed] = speedColumns(settings.speedUnit);
  const judged = judgesReceiver(analysis);
  const stated = judged && analysis.sigmaVelocitySource !== 'paper';
  const columns: Columns<Band> = [
    band,
    ['Pairs', ({ pairs }) => countText(pairs)],
    meanSpeed,
    ['RMS difference', ({ rmsDeg }) => formatDeg(rmsDeg)],
    ['95% interval', ({ rmsIntervalDeg }) => formatInterval(rmsIntervalDeg)],
    judged && ['GNSS sigma', boundText],
    stated && ['Predicted', ({ predictedDeg }) => formatDeg(predictedDeg)],
  ];
  const basis = azimuthQuality.basis === 'calibrated' ? 'after calibration' : 'of the compass as installed';
  const noise = Number.isNaN(sigmaMagDeg)
    ? "The compass's noise at rest is unknown, so all of the difference counts towards the GNSS sigma."
    : "The GNSS sigma is what is left without the compass's noise at rest. A moving compass is worse, so it is an upper bound.";
  const predicted = `Predicted is for a velocity sigma of ${speedText(analysis.sigmaVelocityMps, settings.speedUnit)}, as ${analysis.sigmaVelocitySource === 'typed' ? 'typed in' : 'the solution states'}.`;
  const title = judged ? "The receiver's azimuth by speed" : 'The difference by speed';
  const note = sentences(`The difference is that ${basis}.`, judged && noise, stated && predicted);
  return wordedTable(title, columns, azimuthQuality.bands, note);
}
