import { blockMeans, median, robustSigma } from '../../math/statistics/samples.ts';

const ROUNDS = 5;
const WANDER_S = 15;
const CLIPPED_SIGMAS = 2.5;
/** What clipping there leaves of a normal variance. */
const CLIPPED_SHARE = 0.977;
const SMALLEST_SIGMA_DEG = 0.01;
/** A residual of this many sigmas counts half. */
const OUTLIER_SIGMAS = 3;

/** The usual size of the residuals at each pair's speed, as σ₀² + σv²/v². Bursts do not raise it. */
export function usualScatterDeg(residualsDeg: Float64Array, speedsMps: Float64Array): Float64Array {
  const usualMps = median(speedsMps) || 1;
  const slowness = speedsMps.map((speedMps) => (usualMps / Math.max(speedMps, usualMps / 100)) ** 2);
  let floor = Math.max(robustSigma(residualsDeg), SMALLEST_SIGMA_DEG) ** 2 / 2;
  let slope = floor;
  for (let round = 0; round < ROUNDS; round++) {
    // Each term grows by the share in which the squares that it accounts for exceed it, so neither turns negative.
    let [floorSeen, floorDue, slopeSeen, slopeDue] = [0, 0, 0, 0];
    for (let i = 0; i < residualsDeg.length; i++) {
      const variance = floor + slope * slowness[i];
      const ratio = Math.min(residualsDeg[i] ** 2 / variance, CLIPPED_SIGMAS ** 2) / CLIPPED_SHARE;
      floorSeen += ratio / variance;
      floorDue += 1 / variance;
      slopeSeen += (ratio * slowness[i]) / variance;
      slopeDue += slowness[i] / variance;
    }
    floor = Math.max((floor * floorSeen) / floorDue, SMALLEST_SIGMA_DEG ** 2);
    slope *= slopeSeen / slopeDue;
  }
  return slowness.map((value) => Math.sqrt(floor + slope * value));
}

export function robustWeights(residualsDeg: Float64Array, speedsMps: Float64Array): Float64Array {
  return usualScatterDeg(residualsDeg, speedsMps).map(
    (sigmaDeg, i) => 1 / (sigmaDeg ** 2 + (residualsDeg[i] / OUTLIER_SIGMAS) ** 2),
  );
}

/** The scatter that is left when the residuals are averaged over a quarter of a minute. */
export function wanderDeg(residualsDeg: Float64Array, timeS: Float64Array): number {
  const durationS = timeS[timeS.length - 1] - timeS[0];
  return robustSigma(blockMeans(residualsDeg, Math.min(residualsDeg.length, Math.ceil(durationS / WANDER_S))));
}
