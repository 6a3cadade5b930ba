import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { RAD_PER_DEG, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { Table } from '../../math/series/table.ts';
import { BlockedRegression } from '../../math/statistics/blocked-regression.ts';
import { robustSigma } from '../../math/statistics/quantile.ts';
import { deviationDeg } from '../profile/deviation.ts';
import type { Deviation } from '../profile/profile.ts';

export const JACKKNIFE_BLOCKS = 10;
/** Turn rates are taken over this long before and after: enough to rise above the noise, short against a turn. */
export const RATE_REACH_S = 2;
const OUTLIER_SIGMAS = 3;
const SMALLEST_SIGMA_DEG = 0.01;

/** The epochs to fit. The bias takes up any declination, and `block` numbers stretches of time. */
export type MotionPairs = Table<'timeS' | 'azimuthDeg' | 'turnRateDegps' | 'block'>;

/** azimuth(t) = ψ + bias + deviation(ψ), where ψ is the heading at t − latency. */
export interface MotionModel {
  biasDeg: number;
  deviation: Deviation | null;
  latencyS: number;
}

export function residualsOf(
  pairs: Table<'timeS' | 'azimuthDeg'>,
  heading: AngleSeries,
  model: MotionModel,
): Float64Array {
  return residualsAt(pairs, anglesAt(heading, pairs.timeS, -model.latencyS), model);
}

export function residualsAt(
  { azimuthDeg }: Table<'azimuthDeg'>,
  headingsDeg: Float64Array,
  model: MotionModel,
): Float64Array {
  const { biasDeg, deviation } = model;
  const residualsDeg = new Float64Array(headingsDeg.length);
  for (let i = 0; i < residualsDeg.length; i++) {
    const correctionDeg = deviation ? biasDeg + deviationDeg(deviation, headingsDeg[i]) : biasDeg;
    residualsDeg[i] = wrap180Deg(azimuthDeg[i] - headingsDeg[i] - correctionDeg);
  }
  return residualsDeg;
}

/** The model with the bias that leaves residuals with a circular mean of zero. */
export function withMeanBias(pairs: Table<'azimuthDeg'>, headingsDeg: Float64Array, model: MotionModel): MotionModel {
  const shiftDeg = summariseAngles(residualsAt(pairs, headingsDeg, model)).meanDeg || 0;
  return { ...model, biasDeg: wrap180Deg(model.biasDeg + shiftDeg) };
}

/**
 * One robust Gauss-Newton step. Its terms are the bias, then B to E if `fitDeviation`, then the latency if the
 * compass's turn rates are given. These are the instrument for the GNSS turn rates: least squares itself would be
 * drawn to latencies at which interpolation smooths the compass's noise.
 */
export function linearise(
  pairs: MotionPairs,
  headingsDeg: Float64Array,
  model: MotionModel,
  fitDeviation: boolean,
  compassRatesDegps: Float64Array | null,
): BlockedRegression {
  const residualsDeg = residualsAt(pairs, headingsDeg, model);
  const limitDeg = OUTLIER_SIGMAS * Math.max(robustSigma(residualsDeg), SMALLEST_SIGMA_DEG);
  const terms = 1 + (fitDeviation ? 4 : 0) + (compassRatesDegps ? 1 : 0);
  const regression = new BlockedRegression(terms, JACKKNIFE_BLOCKS);
  const regressors = new Float64Array(terms).fill(1);
  const instruments = compassRatesDegps ? new Float64Array(terms) : regressors;
  for (let i = 0; i < pairs.length; i++) {
    if (Number.isNaN(residualsDeg[i])) continue;
    if (fitDeviation) setHarmonics(regressors, headingsDeg[i]);
    if (compassRatesDegps) {
      const known = !Number.isNaN(compassRatesDegps[i] + pairs.turnRateDegps[i]);
      for (let term = 0; term < terms - 1; term++) instruments[term] = regressors[term];
      instruments[terms - 1] = known ? -compassRatesDegps[i] : 0;
      regressors[terms - 1] = known ? -pairs.turnRateDegps[i] : 0;
    }
    // Ordinary residuals count in full; beyond the limit, the larger one is the less it pulls.
    const weight = Math.min(1, (limitDeg / residualsDeg[i]) ** 2);
    regression.add(pairs.block[i], regressors, residualsDeg[i], weight, instruments);
  }
  return regression;
}

/** Applies the bias and deviation terms of a step. */
export function stepped(model: MotionModel, step: number[], fitDeviation: boolean): MotionModel {
  const { bDeg = 0, cDeg = 0, dDeg = 0, eDeg = 0 } = model.deviation ?? {};
  const deviation = fitDeviation
    ? { bDeg: bDeg + step[1], cDeg: cDeg + step[2], dDeg: dDeg + step[3], eDeg: eDeg + step[4] }
    : model.deviation;
  return { biasDeg: wrap180Deg(model.biasDeg + step[0]), deviation, latencyS: model.latencyS };
}

function setHarmonics(regressors: Float64Array, headingDeg: number): void {
  const sin = Math.sin(headingDeg * RAD_PER_DEG);
  const cos = Math.cos(headingDeg * RAD_PER_DEG);
  regressors[1] = sin;
  regressors[2] = cos;
  regressors[3] = 2 * sin * cos;
  regressors[4] = cos * cos - sin * sin;
}
