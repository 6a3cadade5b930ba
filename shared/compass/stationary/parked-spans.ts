import { longestStepS, type TimeSpan } from '../../math/series/sampling.ts';
import { clamp, median, thinned } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';

/** A parked receiver's speed is its noise, so the limit follows that noise between these bounds. */
const LOWEST_LIMIT_MPS = 0.25;
export const FASTEST_PARKED_MPS = 1.5;
/** About four sigmas of a noise whose size follows Rayleigh's distribution. */
const LIMIT_PER_MEDIAN_SPEED = 3.5;
/** Noise averages out, and creeping does not. */
const FASTEST_MEAN_VELOCITY_MPS = 0.2;
const LONGEST_SPIKE_S = 1.5;
export const SHORTEST_PARKING_S = 20;
/** The body rocks after a stop, and a receiver notices a start late. */
const SETTLING_S = 3;
const MOST_SPEEDS_EXAMINED = 8192;

/** Where the track shows the vehicle at rest. A track that is at rest throughout counts, however short. */
export function findParkedSpans(track: Track): TimeSpan[] {
  const { timeS, veMps, vnMps, length } = track;
  const stepS = longestStepS(timeS);
  return slowRuns(track, Math.max(stepS, LONGEST_SPIKE_S)).flatMap(([first, last]) => {
    if (last - first + 1 < length && timeS[last] - timeS[first] < SHORTEST_PARKING_S) return [];
    let [eastMps, northMps] = [0, 0];
    for (let i = first; i <= last; i++) {
      eastMps += veMps[i] || 0;
      northMps += vnMps[i] || 0;
    }
    if (Math.hypot(eastMps, northMps) / (last - first + 1) > FASTEST_MEAN_VELOCITY_MPS) return [];
    return {
      startS: timeS[first] + (first === 0 ? -stepS : SETTLING_S),
      endS: timeS[last] + (last === length - 1 ? stepS : -SETTLING_S),
    };
  });
}

/** Whether the track shows the vehicle driving at some time in the span. */
export function drivesDuring({ timeS, speedMps }: Track, span: TimeSpan): boolean {
  let fastSinceS = Number.NaN;
  for (let i = 0; i < timeS.length && timeS[i] <= span.endS; i++) {
    if (timeS[i] < span.startS || !(speedMps[i] > FASTEST_PARKED_MPS)) fastSinceS = Number.NaN;
    else if (Number.isNaN(fastSinceS)) fastSinceS = timeS[i];
    else if (timeS[i] - fastSinceS >= LONGEST_SPIKE_S) return true;
  }
  return false;
}

function slowRuns({ timeS, speedMps }: Track, longestGapS: number): [first: number, last: number][] {
  const slowSpeedsMps = thinned(speedMps, MOST_SPEEDS_EXAMINED).filter((speed) => speed < FASTEST_PARKED_MPS);
  const limitMps = clamp(LIMIT_PER_MEDIAN_SPEED * median(slowSpeedsMps), LOWEST_LIMIT_MPS, FASTEST_PARKED_MPS);
  const runs: [number, number][] = [];
  for (
    let i = nextUnder(speedMps, limitMps, 0), last = -1;
    i < timeS.length;
    i = nextUnder(speedMps, limitMps, i + 1)
  ) {
    let fast = last + 1;
    while (Number.isNaN(speedMps[fast])) fast++;
    const goesOn = timeS[i] - timeS[last] <= longestGapS && timeS[i] - timeS[fast] <= LONGEST_SPIKE_S;
    if (goesOn) runs[runs.length - 1][1] = i;
    else runs.push([i, i]);
    last = i;
  }
  return runs;
}

/** By itself, so that the hours of driving are passed over in a loop that is compiled at once. */
function nextUnder(values: Float64Array, limit: number, from: number): number {
  let index = from;
  while (index < values.length && !(values[index] < limit)) index++;
  return index;
}
