import { longestStepS } from '../../math/series/sampling.ts';
import type { ClockTable } from '../parts/parts.ts';

/** When a log is too short to show how often its compass speaks. */
const ASSUMED_PACE_S = 0.1;

/**
 * Times for the compass samples of a log without arrival times. The last sample before an epoch gets that epoch's
 * time, and those before it are spread evenly back to the previous epoch.
 */
export function timesFromLineOrder(sampleOrder: Float64Array, clock: ClockTable): Float64Array {
  const ends = new Int32Array(clock.length);
  const limitS = longestStepS(clock.timeS);
  const spanS = (epoch: number): number => clock.timeS[epoch] - clock.timeS[epoch - 1];
  let steadyS = 0;
  let steadySamples = 0;
  for (let epoch = 0, end = 0; epoch < clock.length; epoch++) {
    while (end < sampleOrder.length && sampleOrder[end] < clock.order[epoch]) end++;
    ends[epoch] = end;
    if (!(spanS(epoch) > 0 && spanS(epoch) <= limitS)) continue;
    steadyS += spanS(epoch);
    steadySamples += end - ends[epoch - 1];
  }
  const paceS = steadySamples > 0 ? steadyS / steadySamples : ASSUMED_PACE_S;

  const timesS = new Float64Array(sampleOrder.length);
  let first = 0;
  for (let epoch = 0; epoch < clock.length; first = ends[epoch++]) {
    const evenS = spanS(epoch) > 0 ? spanS(epoch) / (ends[epoch] - first) : paceS;
    // Across a gap of both devices, a few samples must not be stretched to fill it.
    const stepS = spanS(epoch) > limitS ? Math.min(evenS, paceS) : evenS;
    for (let i = first; i < ends[epoch]; i++) timesS[i] = clock.timeS[epoch] - (ends[epoch] - 1 - i) * stepS;
  }
  for (let i = first; i < timesS.length; i++) timesS[i] = clock.timeS[clock.length - 1] + (i + 1 - first) * paceS;
  return timesS;
}
