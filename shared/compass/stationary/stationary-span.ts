import { summariseAngles, wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, type TimeSpan, usualIntervalS } from '../../math/series/sampling.ts';
import { blockMeans, mean, median, thinned } from '../../math/statistics/samples.ts';

const FEWEST_SAMPLES = 2;
const MOST_SAMPLES_FOR_CENTRE = 4096;
const MOVEMENT_BLOCKS = 30;
/** A heading that wanders by this much, and by far more than it jitters, is a vehicle that turned. */
const LARGEST_WANDER_DEG = 6;
const WANDER_PER_USUAL_STEP = 6;
/** So is one that steps by this much, and by far more than it usually does. */
const LARGEST_STEP_DEG = 1;
const STEP_PER_USUAL_STEP = 12;

/** The compass over one stretch of time. */
export interface MeasuredSpan extends TimeSpan {
  timesS: Float64Array;
  /** NaN when the headings cancel. */
  meanDeg: number;
  /** The known headings, about their mean. */
  errorsDeg: Float64Array;
}

/** Null when the span holds too few headings. */
export function measureSpan(
  timesS: Float64Array,
  headingAt: (index: number) => number,
  span: TimeSpan,
): MeasuredSpan | null {
  const start = firstIndexFrom(timesS, span.startS);
  let end = Math.max(start, firstIndexFrom(timesS, span.endS));
  while (timesS[end] === span.endS) end++;
  const headingsDeg = new Float64Array(end - start);
  let count = 0;
  for (let i = start; i < end; i++) {
    const headingDeg = headingAt(i);
    if (!Number.isNaN(headingDeg)) headingsDeg[count++] = headingDeg;
  }
  if (count < FEWEST_SAMPLES) return null;
  const errorsDeg = headingsDeg.subarray(0, count);
  const meanDeg = centre(errorsDeg);
  return { startS: timesS[start], endS: timesS[end - 1], timesS: timesS.subarray(start, end), meanDeg, errorsDeg };
}

/** Samples that arrive in bursts have no usual interval worth the name, and a gap would stretch the mean one. */
export function intervalOfS({ startS, endS, timesS, errorsDeg }: MeasuredSpan): number {
  const [meanS, usualS] = [(endS - startS) / (errorsDeg.length - 1), usualIntervalS(timesS)];
  return usualS > meanS / 2 && usualS < meanS ? usualS : meanS;
}

/** Turns the headings into errors about their mean, which it returns. A rough circular mean spares most sines. */
function centre(headingsDeg: Float64Array): number {
  const roughDeg = summariseAngles(thinned(headingsDeg, MOST_SAMPLES_FOR_CENTRE)).meanDeg;
  const originDeg = roughDeg || 0;
  for (let i = 0; i < headingsDeg.length; i++) headingsDeg[i] = wrap180Deg(headingsDeg[i] - originDeg);
  const shiftDeg = mean(headingsDeg);
  for (let i = 0; i < headingsDeg.length; i++) headingsDeg[i] -= shiftDeg;
  return wrap360Deg(roughDeg + shiftDeg);
}

export function hasTurned({ meanDeg, errorsDeg }: MeasuredSpan): boolean {
  const meansDeg = blockMeans(errorsDeg, Math.min(MOVEMENT_BLOCKS, errorsDeg.length));
  const stepsDeg = meansDeg.subarray(1).map((deg, i) => Math.abs(deg - meansDeg[i]));
  const usualStepDeg = median(stepsDeg);
  const wanderDeg = Math.max(...meansDeg) - Math.min(...meansDeg);
  return (
    Number.isNaN(meanDeg) ||
    wanderDeg > Math.max(LARGEST_WANDER_DEG, WANDER_PER_USUAL_STEP * usualStepDeg) ||
    Math.max(...stepsDeg) > Math.max(LARGEST_STEP_DEG, STEP_PER_USUAL_STEP * usualStepDeg)
  );
}
