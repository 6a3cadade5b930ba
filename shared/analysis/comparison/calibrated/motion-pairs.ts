import { JACKKNIFE_BLOCKS, type MotionPairs, RATE_REACH_S } from '../../../compass/motion/motion-model.ts';
import { headingCoverage, sectorOf } from '../../../compass/profile/coverage.ts';
import { angleSeries, anglesAt, ratesAt } from '../../../math/series/angle-series.ts';
import { firstIndexFrom, usualIntervalS } from '../../../math/series/sampling.ts';
import { pickRows, type Table } from '../../../math/series/table.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { spreadIndices, thinned } from '../../../math/statistics/thinning.ts';
import type { CompassTable } from '../../../model/compass.ts';
import { ROW_METHODS, type Track } from '../../../model/track.ts';
import { valuesAt } from '../../pairing/differences.ts';

/** Faster than a vehicle turns for four seconds on end: the jump from forward to reverse. */
const FASTEST_TURN_DEGPS = 40;

const INTERVALS_COVERED: Partial<Record<(typeof ROW_METHODS)[number], number>> = {
  position: 2,
  receiver: 2,
  carrier: 1,
  combined: 1,
};
/** A logger that keeps one fix in ten seconds does not make the receiver smooth any more. */
const LONGEST_SPAN_S = 2;
const MOST_PAIRS_CONSIDERED = 16_000;
const MOST_PAIRS_FITTED = 3000;
/** A pair that turns at this rate says twice as much about the latency as one on a straight. */
const TELLING_TURN_DEGPS = 2;

/** Time and azimuth alone, which is all that a fit's residuals need. */
export type TimedAzimuths = Table<'timeS' | 'azimuthDeg'>;

export function azimuthsAt({ timeS, azimuthDeg }: TimedAzimuths, rows: Int32Array): TimedAzimuths {
  return { length: rows.length, timeS: valuesAt(timeS, rows), azimuthDeg: valuesAt(azimuthDeg, rows) };
}

export function turnRatesDegps(track: TimedAzimuths, atTimesS: Float64Array, reachS: number): Float64Array {
  const ratesDegps = ratesAt(angleSeries(track.timeS, track.azimuthDeg), atTimesS, 0, reachS);
  return ratesDegps.map((rate) => (Math.abs(rate) < FASTEST_TURN_DEGPS ? rate : Number.NaN));
}

/** The rows that the motion fit takes. Of a long drive it keeps the turns and the rare headings, and thins the rest. */
export function motionPairs(track: TimedAzimuths, rows: Int32Array): MotionPairs {
  const considered = azimuthsAt(track, thinned(rows, MOST_PAIRS_CONSIDERED));
  const turnRateDegps = turnRatesDegps(track, considered.timeS, RATE_REACH_S);
  const sizes = headingSizes(considered.azimuthDeg);
  const pairs: MotionPairs = { ...considered, turnRateDegps, block: shares(sizes, JACKKNIFE_BLOCKS) };
  if (pairs.length <= MOST_PAIRS_FITTED) return pairs;
  const worth = sizes.map((size, i) => size + (Math.abs(turnRateDegps[i]) / TELLING_TURN_DEGPS || 0));
  const share = shares(worth, MOST_PAIRS_FITTED);
  return pickRows(
    pairs,
    spreadIndices(pairs.length, pairs.length).filter((i) => share[i] !== share[i - 1]),
  );
}

/**
 * The time over which the track's usual velocity is a mean. Positions are differenced one epoch each way, and a
 * receiver smooths about as much. Phase is differenced over one interval, and Doppler and filters give an instant's.
 */
export function velocitySpanS({ timeS, method }: Track): number {
  const usualMethod = ROW_METHODS[Math.round(median(thinned(method, MOST_PAIRS_FITTED)))] ?? 'receiver';
  return Math.min(LONGEST_SPAN_S, (INTERVALS_COVERED[usualMethod] ?? 0) * usualIntervalS(timeS)) || 0;
}

export interface DrivenSamples {
  samples: CompassTable;
  azimuthsDeg: Float64Array;
}

/** At most `most` compass samples from the times of the pairs, each with its azimuth. */
export function samplesDuring(pairs: MotionPairs, samples: CompassTable, most: number): DrivenSamples {
  const pairRows = spreadIndices(pairs.length, most);
  const perPair = Math.floor(most / pairRows.length);
  const intervalS = usualIntervalS(pairs.timeS) || 0;
  const rows = new Set<number>();
  for (const row of pairRows) {
    for (let part = 0; part < perPair; part++) {
      rows.add(firstIndexFrom(samples.timeS, pairs.timeS[row] + (part / perPair) * intervalS));
    }
  }
  const sorted = Int32Array.from(rows).sort();
  const picked = pickRows(
    samples,
    sorted.filter((row) => row < samples.length),
  );
  const azimuthsDeg = anglesAt(angleSeries(pairs.timeS, pairs.azimuthDeg), picked.timeS, 0);
  const known = spreadIndices(picked.length, most).filter((i) => !Number.isNaN(azimuthsDeg[i] + picked.fieldX[i]));
  return { samples: pickRows(picked, known), azimuthsDeg: Float64Array.from(known, (i) => azimuthsDeg[i]) };
}

/** Rare headings take more room, so that one circle on a long road is not all in one block. */
function headingSizes(azimuthsDeg: Float64Array): Float64Array {
  const { sectorCounts } = headingCoverage(azimuthsDeg);
  const usualCount = azimuthsDeg.length / sectorCounts.filter(Boolean).length;
  return azimuthsDeg.map((deg) => 1 + Math.min(usualCount / sectorCounts[sectorOf(deg)], azimuthsDeg.length / 100));
}

/** Which of `count` contiguous parts of equal total size each item begins in. */
function shares(sizes: Float64Array, count: number): Float64Array {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let before = 0;
  return sizes.map((size) => {
    before += size;
    return Math.floor((count * (before - size)) / total);
  });
}
