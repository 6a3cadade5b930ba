import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { DAY_S, isUnixTime } from '../../gnss/time.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { type Table, TableBuilder } from '../../math/series/table.ts';
import type { Track } from '../../model/track.ts';

/** A row this near the first or last row of the reference is scored against that row. */
export const SAME_INSTANT_S = 0.02;
const MOTION_COLUMNS = ['veMps', 'vnMps', 'latDeg', 'lonDeg'] as const;
/** The reference at each epoch of a track. NaN where it has a gap. */
export type ReferenceMotion = Table<(typeof MOTION_COLUMNS)[number]>;

/** A log with GGA alone knows only the time of day. */
export function onTheDayOf(track: Track, reference: Track): Track {
  if (isUnixTime(track.timeS[0]) === isUnixTime(reference.timeS[0])) return reference;
  const daysS = Math.round((track.timeS[0] - reference.timeS[0]) / DAY_S) * DAY_S;
  return { ...reference, timeS: reference.timeS.map((timeS) => timeS + daysS) };
}

/** At each time plus `shiftS`, and never across a gap of the reference. */
export function referenceAt(timesS: Float64Array, reference: Track, shiftS = 0): ReferenceMotion {
  const found = new TableBuilder(MOTION_COLUMNS);
  const { timeS, latDeg, lonDeg, speedMps } = reference;
  // A parked receiver often gives a speed and no course.
  const [veMps, vnMps] = [reference.veMps, reference.vnMps].map((column) =>
    column.map((mps, row) => (Number.isNaN(mps) && speedMps[row] < STANDSTILL_MPS ? 0 : mps)),
  );
  const limitS = longestStepS(timeS);
  for (const epochS of timesS) {
    const atS = epochS + shiftS;
    const next = firstIndexFrom(timeS, atS);
    const bridged = timeS[next] - timeS[next - 1] <= limitS && !Number.isNaN(veMps[next] + veMps[next - 1]);
    const rows = bridged
      ? rowsAround(timeS, veMps, next)
      : [next, next - 1].filter((row) => Math.abs(timeS[row] - atS) < SAME_INSTANT_S).slice(0, 1);
    const weights = rows.map((row) => lagrangeWeight(timeS, rows, row, atS));
    const between = (valueAt: (row: number) => number): number =>
      rows.length > 0 ? rows.reduce((sum, row, i) => sum + weights[i] * valueAt(row), 0) : Number.NaN;
    found.push({
      veMps: between((row) => veMps[row]),
      vnMps: between((row) => vnMps[row]),
      latDeg: between((row) => latDeg[row]),
      lonDeg: lonDeg[rows[0]] + between((row) => wrap180Deg(lonDeg[row] - lonDeg[rows[0]])),
    });
  }
  return found.toTable();
}

/** Four evenly spaced rows where there are: a straight line between two cuts a corner by more than a good solver errs. */
function rowsAround(timeS: Float64Array, veMps: Float64Array, next: number): number[] {
  const unevenS = timeS[next + 1] - timeS[next - 2] - 3 * (timeS[next] - timeS[next - 1]);
  const even = Math.abs(unevenS) < SAME_INSTANT_S && !Number.isNaN(veMps[next - 2] + veMps[next + 1]);
  return even ? [next - 2, next - 1, next, next + 1] : [next - 1, next];
}

function lagrangeWeight(timeS: Float64Array, rows: number[], row: number, atS: number): number {
  return rows.reduce(
    (product, other) => (other === row ? product : (product * (atS - timeS[other])) / (timeS[row] - timeS[other])),
    1,
  );
}
