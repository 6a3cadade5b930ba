import type { Cause } from '../../comparison/terms/finding.ts';
import { RAD_PER_DEG } from '../../series/angles.ts';
import { mean } from '../../statistics/moments.ts';
import { robustSigma } from '../../statistics/quantile.ts';
import { cause } from '../evidence/cause.ts';
import { headingsOf, type Signals } from '../evidence/signals.ts';
import { jitterDeg, turnAgreement } from '../evidence/turns.ts';
import { HeldOut } from '../fitting/held-out.ts';
import { harmonics } from './deviation.ts';

const LEAST_LEFT_DEG = 6;
const MOST_AGREEMENT = 0.55;
/** What is left must be this many times the noise of the two devices. */
const LEFT_PER_NOISE = 2.5;
/** Of the heading's variance, on held-out stretches. */
const MOST_SHARE_PREDICTED = 0.6;

/** No fit brings the two together, their turns differ, and the heading is no function of the azimuth, however bent. */
export function isUnrelated(signals: Signals, residualsDeg: Float64Array): boolean {
  const { pairs, azimuth, heading, intervalS } = signals;
  const noiseDeg = Math.hypot(...[azimuth, heading].map((each) => jitterDeg(each, pairs.timeS, intervalS) || 0));
  return (
    robustSigma(residualsDeg) > Math.max(LEAST_LEFT_DEG, LEFT_PER_NOISE * noiseDeg) &&
    turnAgreement(signals) < MOST_AGREEMENT &&
    sharePredicted(signals) < MOST_SHARE_PREDICTED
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
