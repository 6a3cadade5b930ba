import { quantile, thinned } from './samples.ts';

export interface Histogram {
  /** The lower edge of the first bin. */
  startDeg: number;
  binWidthDeg: number;
  /** The first and the last bin also hold what lies beyond them. */
  counts: number[];
}

const MOST_BINS_EACH_SIDE = 20;
const SHARE_IN_RANGE = 0.995;
const NARROWEST_BIN_DEG = 0.001;
const MOST_VALUES_FOR_RANGE = 4096;

/** Of known errors about zero, in bins of a round width that is at least `resolutionDeg`. One bin is centred on zero. */
export function histogramOf(errorsDeg: Float64Array, resolutionDeg = 0): Histogram {
  if (errorsDeg.length === 0) return { startDeg: 0, binWidthDeg: 1, counts: [] };
  const reachDeg = quantile(thinned(errorsDeg, MOST_VALUES_FOR_RANGE).map(Math.abs), SHARE_IN_RANGE);
  const wantedEachSide = Math.min(MOST_BINS_EACH_SIDE, Math.sqrt(errorsDeg.length));
  const binWidthDeg = roundUp(Math.max(reachDeg / wantedEachSide, resolutionDeg, NARROWEST_BIN_DEG));
  const eachSide = Math.ceil(reachDeg / binWidthDeg) + 1;
  const counts = new Int32Array(2 * eachSide + 1);
  for (let i = 0; i < errorsDeg.length; i++) {
    const bin = Math.floor(errorsDeg[i] / binWidthDeg + 0.5) + eachSide;
    counts[bin < 0 ? 0 : Math.min(bin, 2 * eachSide)]++;
  }
  return { startDeg: -(eachSide + 0.5) * binWidthDeg, binWidthDeg, counts: [...counts] };
}

/** To 1, 2 or 5 times a power of ten, forgiving a rounding error. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value * 0.999) ?? 10);
}
