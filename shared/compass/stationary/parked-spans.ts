import { longestStepS, type TimeSpan } from '../../math/series/sampling.ts';
import { median, thinned } from '../../math/statistics/samples.ts';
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
  const { timeS } = track;
  const stepS = longestStepS(timeS);
  const spans: TimeSpan[] = [];
  for (const [first, last] of slowRuns(track, stepS)) {
    const whole = first === 0 && last === track.length - 1;
    if (!whole && timeS[last] - timeS[first] < SHORTEST_PARKING_S) continue;
    if (meanVelocityMps(track, first, last) > FASTEST_MEAN_VELOCITY_MPS) continue;
    spans.push({
      startS: timeS[first] + (first === 0 ? -stepS : SETTLING_S),
      endS: timeS[last] + (last === track.length - 1 ? stepS : -SETTLING_S),
    });
  }
  return spans;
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

function slowRuns({ timeS, speedMps }: Track, stepS: number): [first: number, last: number][] {
  const slowSpeedsMps = thinned(speedMps, MOST_SPEEDS_EXAMINED).filter((speed) => speed < FASTEST_PARKED_MPS);
  const noiseLimitMps = LIMIT_PER_MEDIAN_SPEED * median(slowSpeedsMps);
  const limitMps = Math.max(LOWEST_LIMIT_MPS, Math.min(FASTEST_PARKED_MPS, noiseLimitMps));
  const runs: [number, number][] = [];
  let run: [number, number] | undefined;
  let fastSinceS = Number.NaN;
  for (let i = 0; i < timeS.length; i++) {
    if (speedMps[i] >= limitMps && Number.isNaN(fastSinceS)) fastSinceS = timeS[i];
    if (!(speedMps[i] < limitMps)) continue;
    if (
      run &&
      timeS[i] - timeS[run[1]] <= Math.max(stepS, LONGEST_SPIKE_S) &&
      !(timeS[i] - fastSinceS > LONGEST_SPIKE_S)
    ) {
      run[1] = i;
    } else {
      run = [i, i];
      runs.push(run);
    }
    fastSinceS = Number.NaN;
  }
  return runs;
}

function meanVelocityMps({ veMps, vnMps }: Track, first: number, last: number): number {
  let eastMps = 0;
  let northMps = 0;
  for (let i = first; i <= last; i++) {
    eastMps += veMps[i] || 0;
    northMps += vnMps[i] || 0;
  }
  return Math.hypot(eastMps, northMps) / (last - first + 1);
}
