import { harmonics } from '../../compass/profile/deviation.ts';
import { regress, timeBlocks } from '../../math/least-squares.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { mean, robustSigma } from '../../math/statistics/samples.ts';
import type { Signals } from '../evidence/signals.ts';
import { headingsOf } from '../evidence/signals.ts';
import { jitterDeg, turnAgreement } from '../evidence/turns.ts';

/**
 * What the fits leave, also in multiples of the two devices' noise, and how alike the two may then still be: in their
 * turns, and in the share of the heading's variance that the azimuth predicts on held-out stretches.
 * Two drives with few corners can be fairly alike by chance, the more so after a search of shifts and mirrorings. They
 * still leave far more than noise.
 */
const SIGNS = [
  { leastLeftDeg: 6, leftPerNoise: 2.5, mostAgreement: 0.55, mostSharePredicted: 0.6 },
  { leastLeftDeg: 15, leftPerNoise: 10, mostAgreement: 0.85, mostSharePredicted: 0.8 },
];

/** No fit brings the two together, their turns differ, and the heading is no function of the azimuth, however bent. */
export function isUnrelated(signals: Signals, residualsDeg: Float64Array): boolean {
  const { pairs, azimuth, heading, intervalS } = signals;
  const noiseDeg = Math.hypot(...[azimuth, heading].map((each) => jitterDeg(each, pairs.timeS, intervalS) || 0));
  const leftDeg = robustSigma(residualsDeg);
  return SIGNS.some(
    ({ leastLeftDeg, leftPerNoise, mostAgreement, mostSharePredicted }) =>
      leftDeg > Math.max(leastLeftDeg, leftPerNoise * noiseDeg) &&
      turnAgreement(signals) < mostAgreement &&
      sharePredicted(signals) < mostSharePredicted,
  );
}

function sharePredicted(signals: Signals): number {
  const { timeS, azimuthDeg } = signals.pairs;
  const headingsDeg = headingsOf(signals);
  const targets = [Math.sin, Math.cos].map((wave) => headingsDeg.map((deg) => wave(deg * RAD_PER_DEG) || 0));
  const ones = timeS.map(() => 1);
  const columns = [ones, ...harmonics(azimuthDeg)];
  const regressions = targets.map((target) =>
    regress(columns, target, ones, timeBlocks(timeS), [0, 1e-3, 1e-3, 1e-3, 1e-3]),
  );
  const lossWith = (used?: number[]): number => mean(regressions.map((each) => each.heldOut(used).loss));
  return 1 - lossWith() / lossWith([0]);
}
