import { overallResult } from '../../analysis/limits.ts';
import { type Acceptance, type Check, hasReceiverLimit } from '../../analysis/receiver/acceptance.ts';
import type { ReceiverFigures } from '../../analysis/receiver/compare-with-reference.ts';
import { type Analysis, type ComparisonTable, EXCLUSION_REASONS } from '../../analysis/types/analysis.ts';
import type { Judgement } from '../../analysis/types/judgement.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { type Drive, refusal } from '../../model/drive.ts';
import type { Track } from '../../model/track.ts';
import { analysisToJson } from '../answer/analysis-json.ts';
import { analyzeDrive } from '../answer/analyze-drive.ts';
import { type ReceiverSummary, summariseReceiver } from '../answer/receiver-summary.ts';
import { offersCalibration } from '../wording/answers.ts';
import { doubtsText } from '../wording/findings/word-findings.ts';
import { receiverCaveats, receiverChecks, receiverReason, receiverVerdict } from '../wording/receiver.ts';
import { present, sentences } from '../wording/sentences.ts';

/** A drive's compass, its receiver, or both, with the one result that follows from all limits. */
export type Assessment = Acceptance & { headline: string; warnings: string[] } & (
    | { analysis: Analysis; receiver: ReceiverSummary | null }
    | { analysis: null; receiver: ReceiverSummary }
  );

/** Throws a `UserError` that says what is missing. A drive with no compass is assessed by its receiver alone. */
export function assessDrive(drive: Drive, settings: AnalysisSettings, reference: Track | null = null): Assessment {
  if (!drive.compass) {
    const receiver = summariseReceiver(drive, settings, reference);
    const acceptance = acceptanceOf(null, receiver);
    const { headline } = receiverVerdict(receiver, acceptance);
    return { ...acceptance, headline, warnings: drive.warnings, analysis: null, receiver };
  }
  const analysis = analyzeDrive(drive, settings);
  const receiver = reference || hasReceiverLimit(settings) ? summariseReceiver(drive, settings, reference) : null;
  const acceptance = acceptanceOf(analysis, receiver);
  const { verdict, warnings } = analysis;
  return { ...acceptance, headline: verdict.headline, warnings, analysis: withResult(analysis, acceptance), receiver };
}

/** For the commands, to which a receiver with neither a compass nor a reference gives nothing to compare. */
export function compareDrive(drive: Drive, settings: AnalysisSettings, reference: Track | null = null): Assessment {
  if (drive.compass || reference) return assessDrive(drive, settings, reference);
  // Otherwise the analysis says what is missing.
  if (!hasReceiverLimit(settings)) analyzeDrive(drive, settings);
  throw refusal(drive, "a receiver's limits need a reference trajectory. Give one (--reference FILE).");
}

export function acceptanceOf(analysis: Omit<Analysis, 'series'> | null, receiver: ReceiverFigures | null): Acceptance {
  const ofCompass = analysis?.checks.map((check): Check => {
    const { valueDeg: value, limitDeg: limit, intervalDeg: interval } = check;
    return { ...check, unit: 'deg', value, limit, interval, percentile95: Number.NaN };
  });
  const others = receiver ? receiverChecks(receiver, analysis !== null) : [];
  const checks = [...(ofCompass ?? []), ...others];
  const passed = overallResult(checks);
  return {
    checks,
    passed,
    passedReason:
      sentences(analysis?.passed === passed && analysis.passedReason, receiverReason(others, passed)) || null,
    caveats: [...(analysis?.caveats ?? []), ...(receiver ? receiverCaveats(receiver, analysis === null) : [])],
  };
}

/** The analysis with the result of the whole drive, so that a compass's pass never stands over a receiver's fail. */
export function withResult<Result extends Judgement>(analysis: Result, { passed, passedReason }: Acceptance): Result {
  return { ...analysis, passed, passedReason };
}

/** How much of the drive the user's marks leave out. */
export function markedOutS({ timeS, exclusion }: ComparisonTable): number {
  return exclusion.filter((code) => EXCLUSION_REASONS[code] === 'marked').length * usualIntervalS(timeS) || 0;
}

/** Why the fitted calibration may be wrong, with the run that would settle it. */
export function doubtTexts(analysis: Omit<Analysis, 'series'> | null): string[] {
  return present([analysis && offersCalibration(analysis) && doubtsText(analysis.calibrated)]);
}

/** As `analyze --json` prints it. With no compass, `pairs` are the epochs that were held against the reference. */
export function assessmentToJson({ analysis, receiver, ...assessment }: Assessment): object {
  const { checks, passed, passedReason, caveats, warnings } = assessment;
  const result = { checks, passed, passedReason, caveats, warnings };
  if (analysis || !receiver) return { ...(analysis && analysisToJson(analysis)), ...result };
  const { series, reference, method, settings } = receiver;
  return {
    epochs: series.speedMps.filter(Number.isFinite).length,
    pairs: reference?.overall.epochs ?? 0,
    method,
    verdict: receiverVerdict(receiver, assessment),
    ...result,
    reference: reference && { ...reference, compass: null },
    settings,
  };
}
