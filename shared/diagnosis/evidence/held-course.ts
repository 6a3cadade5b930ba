import { ratesAt } from '../../series/angle-series.ts';
import { quantile } from '../../statistics/quantile.ts';
import type { Signals } from './signals.ts';

const SAME_DEG = 0.001;
/** A course that repeats more often than this is only rounded. */
const MOST_SHARE_HELD = 0.2;

/** 1 at each pair whose azimuth stands still on both sides: a receiver that has lost the sky may repeat its last course. */
export function heldCourse({ azimuth, pairs, epochS }: Signals): Float64Array {
  const [beforeDeg, afterDeg] = [-epochS / 2, epochS / 2].map((shiftS) =>
    ratesAt(azimuth, pairs.timeS, shiftS, epochS / 2).map((degps) => Math.abs(degps) * epochS),
  );
  const moves = quantile(beforeDeg, MOST_SHARE_HELD) > SAME_DEG;
  return beforeDeg.map((deg, i) => Number(moves && deg + afterDeg[i] < SAME_DEG));
}
