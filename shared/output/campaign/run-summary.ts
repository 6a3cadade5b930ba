import type { AnalysedRun, CorrectionFigures, FailedRun } from '../../analysis/campaign.ts';
import { forbidsCalibration, voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis } from '../../analysis/types/analysis.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { countKnown } from '../../math/series/table.ts';
import type { Drive } from '../../model/drive.ts';
import { type Assessment, doubtTexts, markedOutS } from '../acceptance/assess-drive.ts';
import { NoCorrection, promiseOf } from '../correction/form/promise.ts';
import { HARMLESS_RMS_RATIO } from '../wording/installation.ts';

const NO_COMPASS = {
  ...{ declinationDeg: Number.NaN, biasDeg: Number.NaN, estimatedBiasDeg: Number.NaN, rmsDeg: Number.NaN },
  ...{ calibratedRmsDeg: Number.NaN, sigmaMagDeg: Number.NaN, latencyS: Number.NaN, deviation: null },
  ...{ follows: false, bands: [], findings: [] },
};

export function summariseRun(
  input: string,
  drive: Drive,
  assessment: Assessment,
  { beforeAfter = false } = {},
): AnalysedRun {
  const { analysis, receiver, checks, passed, passedReason, caveats, headline, warnings } = assessment;
  const { series, settings } = assessment.analysis ?? assessment.receiver;
  const reference = receiver?.reference?.overall ?? null;
  return {
    ...{ input, passed, passedReason, judged: checks.length > 0, error: null, headline },
    simulated: drive.simulated,
    startUtcS: drive.dated ? series.timeS[0] : Number.NaN,
    durationS: series.timeS[series.length - 1] - series.timeS[0],
    cutS: markedOutS(series),
    epochs: analysis?.epochs ?? countKnown(series.speedMps),
    pairs: analysis?.pairs ?? reference?.epochs ?? 0,
    ...(analysis ? compassFigures(analysis) : NO_COMPASS),
    ...{ warnings, test: settings.test, checks, caveats, doubts: doubtTexts(analysis) },
    ...{ hasCompass: analysis !== null, reference },
    ...(beforeAfter && analysis && { correction: correctionFigures(drive, analysis) }),
  };
}

function compassFigures(analysis: Analysis): Pick<AnalysedRun, keyof typeof NO_COMPASS> {
  const { biasDeg, estimatedBiasDeg, rmsDeg, sigmaMagDeg, declination, findings, bands } = analysis;
  const calibrated = findings.some(forbidsCalibration) ? null : analysis.calibrated;
  const fit = calibrated && calibrated.heldOutRmsDeg <= HARMLESS_RMS_RATIO * rmsDeg ? calibrated : null;
  return {
    declinationDeg: declination.source === 'unknown' ? Number.NaN : declination.appliedDeg,
    biasDeg,
    estimatedBiasDeg,
    rmsDeg,
    calibratedRmsDeg: calibrated?.improves ? calibrated.heldOutRmsDeg : Number.NaN,
    sigmaMagDeg,
    latencyS: fit?.terms.includes('latency') ? fit.latencyS : Number.NaN,
    deviation: fit?.terms.includes('deviation') ? fit.deviation : null,
    follows: !findings.some(voidsFigures),
    bands: bands.map(({ minMps, maxMps, pairs, meanSpeedMps, rmsDeg }) => ({
      minMps,
      maxMps,
      pairs,
      meanSpeedMps,
      rmsDeg,
    })),
    findings: findings.map(({ kind, severity, title, message }) => ({ kind, severity, title, message })),
  };
}

function correctionFigures(drive: Drive, analysis: Analysis): CorrectionFigures {
  const { rmsDeg, biasDeg, estimatedBiasDeg, biasSource, calibrated, profile, declination } = analysis;
  // A bias that was given is part of the correction, and what it misses is in the RMS already.
  const given = biasSource !== 'estimated';
  const meanDeg = given ? wrap180Deg(estimatedBiasDeg - biasDeg) : biasDeg;
  const meanKnown = given || declination.source !== 'unknown';
  const measured = {
    errorDeg: given || !meanKnown ? rmsDeg : Math.hypot(rmsDeg, meanDeg),
    meanDeg: meanKnown ? meanDeg : Number.NaN,
    bestDeg: Math.min(rmsDeg, calibrated?.heldOutRmsDeg || rmsDeg),
    sectors: calibrated?.coverage.sectorsCovered ?? 0,
    profile,
  };
  try {
    const { rmsDeg: promisedDeg, withLagRmsDeg, notes } = promiseOf(drive, analysis);
    return { ...measured, promise: { rmsDeg: promisedDeg, withLagRmsDeg, notes } };
  } catch (error) {
    if (!(error instanceof NoCorrection)) throw error;
    return { ...measured, promise: { rmsDeg: Number.NaN, withLagRmsDeg: Number.NaN, notes: [error.message] } };
  }
}

export function failedRun(input: string, error: unknown): FailedRun {
  return { input, passed: null, error: error instanceof Error ? error.message : String(error) };
}
