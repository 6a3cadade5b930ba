import type { AnalysedRun, FailedRun } from '../../analysis/campaign.ts';
import { voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis } from '../../analysis/types/analysis.ts';
import type { Drive } from '../../model/drive.ts';
import { forbidsCalibration } from '../wording/answers.ts';

/** A good compass gains nothing from a fit, but its terms still repeat. Those of a fit that does harm mean nothing. */
const HARMLESS_RMS_RATIO = 1.05;

export function summariseRun(input: string, drive: Drive, analysis: Analysis): AnalysedRun {
  const { passed, passedReason, epochs, pairs, biasDeg, estimatedBiasDeg, rmsDeg, sigmaMagDeg, warnings } = analysis;
  const { declination, findings, series } = analysis;
  const calibrated = findings.some(forbidsCalibration) ? null : analysis.calibrated;
  const fit = calibrated && calibrated.heldOutRmsDeg <= HARMLESS_RMS_RATIO * rmsDeg ? calibrated : null;
  return {
    input,
    passed,
    passedReason,
    judged: analysis.checks.length > 0,
    error: null,
    headline: analysis.verdict.headline,
    simulated: drive.simulated,
    startUtcS: drive.dated ? series.timeS[0] : Number.NaN,
    durationS: series.timeS[series.length - 1] - series.timeS[0],
    epochs,
    pairs,
    declinationDeg: declination.source === 'unknown' ? Number.NaN : declination.appliedDeg,
    biasDeg,
    estimatedBiasDeg,
    rmsDeg,
    calibratedRmsDeg: calibrated?.improves ? calibrated.heldOutRmsDeg : Number.NaN,
    sigmaMagDeg,
    latencyS: fit?.terms.includes('latency') ? fit.latencyS : Number.NaN,
    deviation: fit?.terms.includes('deviation') ? fit.deviation : null,
    follows: !findings.some(voidsFigures),
    bands: analysis.bands.map(({ minMps, maxMps, pairs, meanSpeedMps, rmsDeg }) => ({
      minMps,
      maxMps,
      pairs,
      meanSpeedMps,
      rmsDeg,
    })),
    findings: findings.map(({ kind, severity, title, message }) => ({ kind, severity, title, message })),
    warnings,
  };
}

export function failedRun(input: string, error: unknown): FailedRun {
  return { input, passed: null, error: error instanceof Error ? error.message : String(error) };
}
