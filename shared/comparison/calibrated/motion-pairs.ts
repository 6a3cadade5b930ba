import { JACKKNIFE_BLOCKS, type MotionPairs, RATE_REACH_S } from '../../calibration/motion/motion-model.ts';
import { headingCoverage, sectorOf } from '../../calibration/terms/coverage.ts';
import type { CompassTable } from '../../records/compass.ts';
import type { Track } from '../../records/track.ts';
import { angleSeries, anglesAt, ratesAt } from '../../series/angle-series.ts';
import { firstIndexFrom, usualIntervalS } from '../../series/sampling.ts';
import { pickRows } from '../../series/table.ts';
import { spreadIndices } from '../../statistics/thinning.ts';
import { valuesAt } from '../pairing/differences.ts';

/** Faster than a vehicle turns for four seconds on end: the jump from forward to reverse. */
const FASTEST_TURN_DEGPS = 40;

/** The given rows of a track, as the motion fit wants them. */
export function motionPairs(track: Track, rows: Int32Array): MotionPairs {
  const timeS = valuesAt(track.timeS, rows);
  const azimuthDeg = valuesAt(track.azimuthDeg, rows);
  const ratesDegps = ratesAt(angleSeries(track.timeS, track.azimuthDeg), timeS, 0, RATE_REACH_S);
  const turnRateDegps = ratesDegps.map((rate) => (Math.abs(rate) < FASTEST_TURN_DEGPS ? rate : Number.NaN));
  return { length: rows.length, timeS, azimuthDeg, turnRateDegps, block: balancedBlocks(azimuthDeg) };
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

/** Contiguous blocks in which rare headings take more room, so that one circle on a long road is not all in one. */
function balancedBlocks(azimuthsDeg: Float64Array): Float64Array {
  const { sectorCounts } = headingCoverage(azimuthsDeg);
  const usualCount = azimuthsDeg.length / sectorCounts.filter(Boolean).length;
  const sizes = azimuthsDeg.map(
    (deg) => 1 + Math.min(usualCount / sectorCounts[sectorOf(deg)], azimuthsDeg.length / 100),
  );
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let before = 0;
  return sizes.map((size) => {
    before += size;
    return Math.floor((JACKKNIFE_BLOCKS * (before - size)) / total);
  });
}
