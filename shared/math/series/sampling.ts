/** A gap is a silence of this many usual intervals. A skipped sample or two is not one. */
const GAP_INTERVALS = 5;
/** USB adapters and operating systems deliver in bursts, so a shorter silence says nothing about the device. */
const SHORTEST_GAP_S = 0.5;
const MOST_INTERVALS_EXAMINED = 4096;

/** The median step between rising times. NaN when there is none. */
export function usualIntervalS(timesS: ArrayLike<number>): number {
  const stride = Math.max(1, Math.floor(timesS.length / MOST_INTERVALS_EXAMINED)) | 1;
  const stepsS = new Float64Array(Math.ceil(timesS.length / stride));
  let count = 0;
  for (let i = 1; i < timesS.length; i += stride) {
    const stepS = timesS[i] - timesS[i - 1];
    if (stepS > 0) stepsS[count++] = stepS;
  }
  return stepsS.subarray(0, count).sort()[(count - 1) >> 1] ?? Number.NaN;
}

/** The longest silence that a source with these times may be interpolated across. */
export function longestStepS(timesS: ArrayLike<number>): number {
  return Math.max(SHORTEST_GAP_S, GAP_INTERVALS * usualIntervalS(timesS) || 0);
}

/** The index of the first of the sorted times that is at or after `timeS`; their count if there is none. */
export function firstIndexFrom(timesS: ArrayLike<number>, timeS: number): number {
  let low = 0;
  let high = timesS.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timesS[middle] < timeS) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the sorted time that is nearest to `timeS`, or −1 if none is within `withinS`. */
export function nearestRow(timesS: ArrayLike<number>, timeS: number, withinS = Number.POSITIVE_INFINITY): number {
  const after = firstIndexFrom(timesS, timeS);
  const nearest = after === timesS.length || timeS - timesS[after - 1] < timesS[after] - timeS ? after - 1 : after;
  return Math.abs(timesS[nearest] - timeS) <= withinS ? nearest : -1;
}

export interface TimeSpan {
  startS: number;
  endS: number;
}

export function findGaps(timesS: ArrayLike<number>): TimeSpan[] {
  const limitS = longestStepS(timesS);
  const gaps: TimeSpan[] = [];
  for (let i = 1; i < timesS.length; i++) {
    if (timesS[i] - timesS[i - 1] > limitS) gaps.push({ startS: timesS[i - 1], endS: timesS[i] });
  }
  return gaps;
}
