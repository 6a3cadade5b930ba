import { usualIntervalS } from '../../math/series/sampling.ts';
import { median } from '../../math/statistics/samples.ts';
import type { ClockTable } from '../parts/parts.ts';

/** Long enough to hold a prompt arrival and outlast a stall, short enough that the clocks do not drift apart. */
export const WINDOW_S = 20;
const RATE_TOLERANCE = 0.05;
const ARRIVAL_JITTER_S = 1;

/** Whether the logger's clock ran at the pace of GNSS time. It does not when a log is played back faster. */
export function keepsPace({ length, timeS, hostS }: ClockTable): boolean {
  if (Number.isNaN(hostS[0] + hostS[length - 1])) return false;
  const rowsApart = Math.ceil(Math.min(length / 4, (3 * WINDOW_S) / usualIntervalS(timeS) || 1));
  const excessesS = new Float64Array(length - rowsApart);
  for (let i = 0; i < excessesS.length; i++) {
    const elapsedS = timeS[i + rowsApart] - timeS[i];
    const allowedS = Math.min(RATE_TOLERANCE * elapsedS + ARRIVAL_JITTER_S, elapsedS / 2);
    excessesS[i] = Math.abs(hostS[i + rowsApart] - hostS[i] - elapsedS) - allowedS;
  }
  return !(median(excessesS) > 0);
}

/** Minus the least of each value and the `width` − 1 before it. */
function negatedMinima(values: Float64Array, width: number): Float64Array {
  const minima = new Float64Array(values.length);
  const candidates = new Int32Array(values.length);
  for (let i = 0, head = 0, tail = 0; i < values.length; i++) {
    while (tail > head && values[candidates[tail - 1]] >= values[i]) tail--;
    candidates[tail++] = i;
    if (candidates[head] <= i - width) head++;
    minima[i] = -values[candidates[head]];
  }
  return minima;
}

/**
 * The logger's clock minus GNSS time at each epoch, from the earliest arrivals: the greatest of the minima of all the
 * windows that hold the epoch. That ignores late arrivals, yet follows drift and keeps a step of either clock in place.
 */
function clockOffsetsS({ length, timeS, hostS }: ClockTable): Float64Array {
  const width = Math.min(length, Math.ceil(WINDOW_S / usualIntervalS(timeS)) || 1);
  const delaysS = new Float64Array(length + width - 1);
  for (let i = 0; i < length; i++) delaysS[i] = Number.isNaN(hostS[i]) ? Number.POSITIVE_INFINITY : hostS[i] - timeS[i];
  const negatedS = negatedMinima(delaysS, width)
    .fill(Number.POSITIVE_INFINITY, 0, width - 1)
    .fill(Number.POSITIVE_INFINITY, length);
  return negatedMinima(negatedS, width).subarray(width - 1);
}

/** Puts times of the logger's clock, in order of arrival, on GNSS time by the offset of the nearest epoch. */
export function toGnssTimesS(hostS: Float64Array, clock: ClockTable): Float64Array {
  const offsetsS = clockOffsetsS(clock);
  let epoch = 0;
  let previousS = Number.NEGATIVE_INFINITY;
  return hostS.map((arrivalS) => {
    if (Number.isNaN(arrivalS)) return arrivalS;
    if (arrivalS < previousS - ARRIVAL_JITTER_S) {
      // The logger's clock stepped back, so the epochs must be followed past the same step.
      while (epoch + 1 < clock.length && clock.hostS[epoch] > arrivalS + ARRIVAL_JITTER_S) epoch++;
    }
    previousS = arrivalS;
    while (epoch + 1 < clock.length && !(arrivalS < (clock.hostS[epoch] + clock.hostS[epoch + 1]) / 2)) {
      if (clock.hostS[epoch + 1] < clock.hostS[epoch] - ARRIVAL_JITTER_S) break;
      epoch++;
    }
    return arrivalS - offsetsS[epoch];
  });
}

/** Samples that arrived in one chunk share its time, so the earlier ones are moved back at the usual pace. */
export function spreadSharedTimes(hostS: Float64Array): Float64Array {
  const paceS = (hostS[hostS.length - 1] - hostS[0]) / (hostS.length - 1);
  const spreadS = hostS.slice();
  for (let first = 0, end = 1; first < hostS.length; first = end++) {
    while (end < hostS.length && hostS[end] === hostS[first]) end++;
    const roomS = first > 0 ? hostS[first] - hostS[first - 1] : Number.POSITIVE_INFINITY;
    const stepS = Math.max(0, Math.min(paceS, roomS / (end - first))) || 0;
    for (let i = first; i < end - 1; i++) spreadS[i] -= (end - 1 - i) * stepS;
  }
  return spreadS;
}
