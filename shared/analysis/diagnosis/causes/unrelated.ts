import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { mean } from '../../../math/statistics/moments.ts';
import { robustSigma } from '../../../math/statistics/quantile.ts';
import type { Cause } from '../../types/finding.ts';
import { cause } from '../evidence/cause.ts';
import { headingsOf, type Signals } from '../evidence/signals.ts';
import { jitterDeg, turnAgreement } from '../evidence/turns.ts';
import { HeldOut } from '../fitting/held-out.ts';
import { harmonics } from './deviation.ts';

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

export function unrelated(partDeg: number, evidence: Cause['evidence']): Cause {
  return cause('unrelated', 'fault', { partDeg, evidence });
}

function sharePredicted(signals: Signals): number {
  const { timeS, azimuthDeg, length } = signals.pairs;
  const headingsDeg = headingsOf(signals);
  const targets = [Math.sin, Math.cos].map((wave) => headingsDeg.map((deg) => wave(deg * RAD_PER_DEG) || 0));
  const ones = timeS.map(() => 1);
  const ridges = [0, 1e-3, 1e-3, 1e-3, 1e-3];
  const heldOut = new HeldOut([ones, ...harmonics(azimuthDeg), ...targets], ones, ridges, timeS[length - 1] - timeS[0]);
  const lossWith = (used: number[]): number => mean([5, 6].map((target) => heldOut.fit(used, target).loss));
  return 1 - lossWith([0, 1, 2, 3, 4]) / lossWith([0]);
}
