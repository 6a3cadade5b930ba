import type { Cause } from '../../comparison/terms/finding.ts';
import { median, quantile, robustSigma } from '../../statistics/quantile.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import { delayed, differencesOf, fewerPairs, type Signals } from '../evidence/signals.ts';
import { jitterDeg } from '../evidence/turns.ts';

const MOST_PAIRS = 600;
/** A vehicle sways and slips by more than this, so no sensor of its own stays this close to the course. */
const CLOSEST_INDEPENDENT_DEG = 0.12;
const EXACT_DEG = 0.01;
/** A copy may be of the last course, or be sent just before its own. */
const EPOCHS_LATE = [0, -1, 1, -0.5, -2];
/** Over so few pairs the declination that a copy subtracts does not change. */
const PAIRS_IN_STRETCH = 60;

/** An independent heading leaves all of the azimuth's noise in the difference. A copy of the course cancels it. */
export function notIndependent(all: Signals, roundedToDeg: number, againstCourse: boolean): Cause | null {
  const signals = fewerPairs(all, MOST_PAIRS);
  const { epochS } = signals;
  const noiseDeg = jitterDeg(signals.azimuth, signals.pairs.timeS, Math.max(1, epochS));
  for (const epochs of EPOCHS_LATE) {
    const differencesDeg = aboutStretches(differencesOf(delayed(signals, epochs * epochS)));
    const sigmaDeg = robustSigma(differencesDeg);
    const sizesDeg = differencesDeg.map(Math.abs);
    // Some devices pass the course on only above some speed, and two true headings may well be close.
    const mostlyExact = median(sizesDeg) <= EXACT_DEG + Math.min(roundedToDeg, 0.1) / 5;
    const close =
      mostlyExact || (againstCourse && quantile(sizesDeg, 0.9) <= CLOSEST_INDEPENDENT_DEG + roundedToDeg / 2);
    // Data without any noise, as from a simulation, shows nothing either way.
    if (close && noiseDeg > Math.max(1.2 * sigmaDeg, 0.01)) {
      return cause('not-independent', 'fault', { size: plainSize(sigmaDeg, 'deg'), evidence: { jitterDeg: noiseDeg } });
    }
  }
  return null;
}

function aboutStretches(differencesDeg: Float64Array): Float64Array {
  const result = differencesDeg.slice();
  for (let from = 0; from < result.length; from += PAIRS_IN_STRETCH) {
    const stretch = result.subarray(from, from + PAIRS_IN_STRETCH);
    const centreDeg = median(stretch);
    for (let i = 0; i < stretch.length; i++) stretch[i] -= centreDeg;
  }
  return result;
}
