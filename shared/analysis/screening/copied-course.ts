import { estimateFrom, predicted, regress, timeBlocks } from '../../math/least-squares.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import { median, quantile, robustSigma, thinned } from '../../math/statistics/samples.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { delayed, differencesOf, fewerPairs, headingsOf } from '../evidence/signals.ts';
import { arcDeg, bendsDeg, epochStepsDeg, jitterDeg } from '../evidence/turns.ts';
import type { Cause } from '../types/finding.ts';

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
/** Successive bends of white noise have a slope of −2/3 on each other. */
const JITTER = { leastGain: 0.65, mostMemory: -0.3, mostPerQuartile: 7 };
const AVERAGED_EPOCHS = [0, 1, 2, 3, 4, 5];
const FEWEST_PAIRS = 60;
const ROUNDS = 4;
const FINEST_DEG = 0.005;
/** The course must tell this much more of a heading's next step than its own last steps do. */
const LEAST_GAIN = 3;
/** Smoothing only adds. A filter that subtracts can cancel a sound compass's vibration. */
const LEAST_WEIGHT = -0.05;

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
  const noisyCopy = againstCourse && carryingCourseJitter(all);
  if (noisyCopy) return copy(robustSigma(differencesOf(noisyCopy)));
  const leftDeg = leftBySmoothingDeg(signals);
  return leftDeg <= EXACT_DEG + Math.min(roundedToDeg, 0.1) ? copy(leftDeg) : null;
}

/**
 * A copy with noise of its own still holds the course's jitter, one for one. The jitter must be a receiver's, which
 * reverses from epoch to epoch: a vehicle's weaving is smooth, and a sound compass shares that too.
 */
function carryingCourseJitter(signals: Signals): Signals | undefined {
  const { pairs, azimuth, heading, epochS } = signals;
  const [courseDeg, nextDeg] = [0, epochS].map((shiftS) => bendsDeg(azimuth, pairs.timeS, shiftS, epochS));
  // A receiver's noise is one of velocity, and what stands out of that, over an epoch or some seconds, is a corner.
  const standsOut = [
    courseDeg,
    nextDeg,
    ...[2, 4].map((reachS) => bendsDeg(azimuth, pairs.timeS, 0, Math.max(reachS, epochS))),
  ].map((bends) => {
    const sizes = bends.map((deg, i) => Math.abs(deg) * pairs.speedMps[i]);
    const usual = JITTER.mostPerQuartile * quantile(sizes, 0.25);
    return sizes.map((size) => Number(!(size < usual)));
  });
  const weights = courseDeg.map((_, i) => Number(standsOut.every((each) => !each[i])));
  const blocks = timeBlocks(pairs.timeS);
  const slopeOf = (target: Float64Array): Interval =>
    estimateFrom(regress([courseDeg], target, weights, blocks).heldOut(), ([slope]) => slope).interval;
  if (!(slopeOf(nextDeg).high < JITTER.mostMemory)) return undefined;
  return EPOCHS_LATE.slice(0, 3)
    .map((epochs) => delayed(signals, epochs * epochS))
    .find(({ latencyS }) => {
      const { low, high } = slopeOf(bendsDeg(heading, pairs.timeS, -latencyS, epochS));
      return low > JITTER.leastGain && high < 1 / JITTER.leastGain;
    });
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

/** What a running mean or a damping of the course leaves of the heading's steps. Infinite if neither accounts for them. */
function leftBySmoothingDeg(signals: Signals): number {
  const { azimuth, heading, latencyS, epochS } = signals;
  const all = [
    ...[0, 1, 2].map((epochs) => epochStepsDeg(heading, signals, latencyS + epochs * epochS)),
    ...AVERAGED_EPOCHS.map((epochs) => epochStepsDeg(azimuth, signals, epochs * epochS)),
  ];
  const known = all[0].map((_, i) => Number(all.every((column) => !Number.isNaN(column[i]))));
  const [targetDeg, lastDeg, earlierDeg, ...coursesDeg] = all.map((column) => column.filter((_, i) => known[i]));
  if (targetDeg.length < FEWEST_PAIRS) return Number.POSITIVE_INFINITY;
  const aloneDeg = fitGains([lastDeg, earlierDeg], targetDeg).leftDeg;
  const smoothings = [coursesDeg, [lastDeg, ...coursesDeg.slice(0, 2)]]
    .map((columns) => fitGains(columns, targetDeg))
    .filter(
      ({ gains, leftDeg }) =>
        Math.min(...gains) > LEAST_WEIGHT && aloneDeg > LEAST_GAIN * Math.max(leftDeg, FINEST_DEG),
    );
  return Math.min(...smoothings.map(({ leftDeg }) => leftDeg));
}

function fitGains(columns: Float64Array[], targetDeg: Float64Array): { gains: number[]; leftDeg: number } {
  const ridge = columns.map(() => 1e-9);
  let [gains, residualsDeg] = [ridge, targetDeg];
  for (let round = 0; round < ROUNDS; round++) {
    const usualDeg = Math.max(robustSigma(residualsDeg), FINEST_DEG);
    const weights = residualsDeg.map((deg) => 1 / (usualDeg ** 2 + deg ** 2));
    gains = regress(columns, targetDeg, weights, [], ridge).solve();
    residualsDeg = predicted(columns, gains).map((deg, i) => targetDeg[i] - deg);
  }
  // Not the median: most steps of a rounded heading are zero, and so is what any filter leaves of them.
  return { gains, leftDeg: quantile(residualsDeg.map(Math.abs), 0.8) };
}

/** The step that a device rounds its heading to, or 0 if it is finer than a tenth of a degree. */
export function roundingOf(headingsDeg: Float64Array): number {
  const someDeg = thinned(headingsDeg, MOST_PAIRS);
  const isRound = (stepDeg: number): boolean =>
    someDeg.every((deg) => !(Math.abs(deg / stepDeg - Math.round(deg / stepDeg)) > 1e-6));
  return [1, 0.1].find(isRound) ?? 0;
}
