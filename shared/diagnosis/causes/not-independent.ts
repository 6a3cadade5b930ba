import type { Cause } from '../../comparison/terms/finding.ts';
import { type AngleSeries, ratesAt } from '../../series/angle-series.ts';
import { median, quantile, robustSigma } from '../../statistics/quantile.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import { delayed, differencesOf, fewerPairs, headingsOf, type Signals } from '../evidence/signals.ts';
import { arcDeg, jitterDeg } from '../evidence/turns.ts';
import { predicted } from '../fitting/explanation.ts';
import { sumRows } from '../fitting/normal-sums.ts';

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
const OWN_EPOCHS = [1, 2];
const FILTER_EPOCHS = [-1, 0, 1, 2, 3, 4, 5];
const FILTER_ROUNDS = 4;
/** The course must tell this much more of a heading's next step than its own past does. */
const LEAST_FILTER_GAIN = 3;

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
  const [aloneDeg, filteredDeg] = unforeseenDeg(signals);
  const exact = filteredDeg <= EXACT_DEG + Math.min(roundedToDeg, 0.1);
  return exact && aloneDeg > LEAST_FILTER_GAIN * Math.max(filteredDeg, EXACT_DEG / 2) ? copy(filteredDeg) : null;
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

/**
 * What is left of the heading's steps when its own last steps predict them, and when the course's join in.
 * A delay, a running mean or a damping of the course then leaves nothing.
 */
function unforeseenDeg({ pairs, azimuth, heading, latencyS, epochS }: Signals): number[] {
  const stepsDeg = (series: AngleSeries, lateS: number): Float64Array =>
    ratesAt(series, pairs.timeS, -lateS - epochS / 2, epochS / 2).map((degps) => degps * epochS);
  const all = [
    ...[0, ...OWN_EPOCHS].map((epochs) => stepsDeg(heading, latencyS + epochs * epochS)),
    ...FILTER_EPOCHS.map((epochs) => stepsDeg(azimuth, epochs * epochS)),
  ];
  const known = all[0].map((_, i) => Number(all.every((column) => !Number.isNaN(column[i]))));
  const [targetDeg, ...given] = all.map((column) => column.filter((_, i) => known[i]));
  if (targetDeg.length < PAIRS_IN_STRETCH) return [Number.NaN, Number.NaN];
  return [given.slice(0, OWN_EPOCHS.length), given].map((columns) => leftByDeg(columns, targetDeg));
}

function leftByDeg(columns: Float64Array[], targetDeg: Float64Array): number {
  const noRidge = columns.map(() => 0);
  let leftDeg = targetDeg;
  for (let round = 0; round < FILTER_ROUNDS; round++) {
    const usualDeg = Math.max(robustSigma(leftDeg), EXACT_DEG);
    const weights = leftDeg.map((deg) => 1 / (usualDeg ** 2 + deg ** 2));
    const gains = sumRows([...columns, targetDeg], weights).solve([...columns.keys()], columns.length, noRidge);
    leftDeg = predicted(columns, gains).map((deg, i) => targetDeg[i] - deg);
  }
  // Not the median: most steps of a rounded heading are zero, and so is what any filter leaves of them.
  return quantile(leftDeg.map(Math.abs), 0.8);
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
