import { median, quantile, robustSigma } from '../../../math/statistics/quantile.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import { delayed, differencesOf, fewerPairs, headingsOf, type Signals } from '../evidence/signals.ts';
import { arcDeg, jitterDeg } from '../evidence/turns.ts';
import { leftBySmoothingDeg } from '../fitting/smoothed-course.ts';

const MOST_PAIRS = 600;
/** A vehicle sways and slips by more than this, so no sensor of its own stays this close to the course. */
const CLOSEST_INDEPENDENT_DEG = 0.12;
const EXACT_DEG = 0.01;
/** A copy may be of the last course, or be sent just before its own. */
const EPOCHS_LATE = [0, -1, 1, -0.5, -2];
/** Over so few pairs the declination that a copy subtracts does not change. */
const PAIRS_IN_STRETCH = 60;
/** Less noise than this share of a rounding step would not show beside it. */
const LEAST_NOISE_PER_STEP = 0.1;

/** An independent heading leaves all of the azimuth's noise in the difference. A copy of the course cancels it. */
export function notIndependent(all: Signals, roundedToDeg: number, againstCourse: boolean): Cause | null {
  const signals = fewerPairs(all, MOST_PAIRS);
  const { epochS } = signals;
  const noiseDeg = jitterDeg(signals.azimuth, signals.pairs.timeS, Math.max(1, epochS));
  const copy = (withinDeg: number): Cause =>
    cause('not-independent', 'fault', { size: plainSize(withinDeg, 'deg'), evidence: { jitterDeg: noiseDeg } });
  for (const epochs of EPOCHS_LATE) {
    const shifted = delayed(signals, epochs * epochS);
    const differencesDeg = aboutStretches(differencesOf(shifted));
    const sigmaDeg = robustSigma(differencesDeg);
    const sizesDeg = differencesDeg.map(Math.abs);
    // Some devices pass the course on only above some speed, and two true headings may well be close.
    const mostlyExact = median(sizesDeg) <= EXACT_DEG + Math.min(roundedToDeg, 0.1) / 5;
    const close =
      mostlyExact || (againstCourse && quantile(sizesDeg, 0.9) <= CLOSEST_INDEPENDENT_DEG + roundedToDeg / 2);
    // Data without any noise, as from a simulation, shows nothing either way.
    if (close && noiseDeg > Math.max(1.2 * sigmaDeg, 0.01)) {
      return copy(sigmaDeg);
    }
    const rounded = againstCourse && roundedToDeg > 0 && noiseDeg > LEAST_NOISE_PER_STEP * roundedToDeg;
    if (rounded && onlyRounded(shifted, roundedToDeg)) return copy(sigmaDeg);
  }
  const leftDeg = leftBySmoothingDeg(signals);
  return leftDeg <= EXACT_DEG + Math.min(roundedToDeg, 0.1) ? copy(leftDeg) : null;
}

/** Where the heading changes, a rounded copy's differences keep within one step. Any noise takes them beyond it. */
function onlyRounded(signals: Signals, stepDeg: number): boolean {
  const headingsDeg = headingsOf(signals);
  const differencesDeg = differencesOf(signals).filter((_, i) => Math.abs(headingsDeg[i] - headingsDeg[i - 1]) > 0);
  const rangesDeg = Float64Array.from({ length: differencesDeg.length / PAIRS_IN_STRETCH }, (_, stretch) =>
    arcDeg(differencesDeg.subarray(stretch * PAIRS_IN_STRETCH, (stretch + 1) * PAIRS_IN_STRETCH), 0),
  );
  return median(rangesDeg) <= stepDeg + 3 * EXACT_DEG;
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
