import { wrap180Deg } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { centred, type Pairs } from './signals.ts';

const FEWEST_PAIRS = 8;
const SHORTEST_S = 10;
const PAIRS_IN_PART = 3;
const SHORTEST_PART_S = 5;
/** The medians of the parts must differ by this many times the azimuth's jitter. */
const TURN_PER_NOISE = 4;

export interface Run {
  from: number;
  to: number;
  durationS: number;
}

/** The runs of some length in which the heading stays within `jitterDeg` of its own mean. */
export function steadyRuns(timeS: Float64Array, headingsDeg: Float64Array, jitterDeg: number): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 1; from < headingsDeg.length; from = to++) {
    for (let sumDeg = 0; to < headingsDeg.length; to++) {
      const offDeg = wrap180Deg(headingsDeg[to] - headingsDeg[from]);
      if (!(Math.abs(offDeg - sumDeg / (to - from)) <= jitterDeg + 1e-9)) break;
      sumDeg += offDeg;
    }
    const durationS = timeS[to - 1] - timeS[from];
    if (to - from >= FEWEST_PAIRS && durationS >= SHORTEST_S) runs.push({ from, to, durationS });
  }
  return runs;
}

/** How far the azimuth turned in a run: between the medians of its parts, so that neither noise nor reversing counts. */
export function turnedDeg({ azimuthDeg }: Pairs, { from, to, durationS }: Run, mostParts: number): number {
  const linesDeg = centred(azimuthDeg.subarray(from, to).map((deg) => 2 * deg)).map((deg) => deg / 2);
  const parts = Math.floor(Math.min(mostParts, linesDeg.length / PAIRS_IN_PART, durationS / SHORTEST_PART_S));
  const edge = (part: number): number => Math.floor((part * linesDeg.length) / parts);
  const mediansDeg = Array.from({ length: parts }, (_, part) => median(linesDeg.subarray(edge(part), edge(part + 1))));
  const rangeDeg = Math.max(...mediansDeg) - Math.min(...mediansDeg);
  const noiseDeg = median(linesDeg.subarray(2).map((deg, i) => Math.abs(deg - 2 * linesDeg[i + 1] + linesDeg[i])));
  return rangeDeg > TURN_PER_NOISE * noiseDeg ? rangeDeg : 0;
}
