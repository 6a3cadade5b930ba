import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { DAY_S, isUnixTime } from '../../gnss/time.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { type Table, unknownColumn } from '../../math/series/table.ts';
import type { Track } from '../../model/track.ts';

/** A row this near the first or last row of the reference is scored against that row. */
export const SAME_INSTANT_S = 0.02;
/** The reference at each epoch of a track. NaN where it has a gap. */
export type ReferenceMotion = Table<'veMps' | 'vnMps' | 'latDeg' | 'lonDeg'>;

/** From one table's place to the other's, in the same row. */
export function offsetAtM(from: ReferenceMotion, to: ReferenceMotion, row: number): { eastM: number; northM: number } {
  const [fromPlace, toPlace] = [from, to].map(({ latDeg, lonDeg }) => ({ latDeg: latDeg[row], lonDeg: lonDeg[row] }));
  return horizontalOffsetM(fromPlace, toPlace);
}

export function apartM(from: ReferenceMotion, to: ReferenceMotion, row: number): number {
  const { eastM, northM } = offsetAtM(from, to, row);
  return Math.hypot(eastM, northM);
}

/** A log with GGA alone knows only the time of day. */
export function onTheDayOf(track: Track, reference: Track): Track {
  if (isUnixTime(track.timeS[0]) === isUnixTime(reference.timeS[0])) return reference;
  const daysS = Math.round((track.timeS[0] - reference.timeS[0]) / DAY_S) * DAY_S;
  return { ...reference, timeS: reference.timeS.map((timeS) => timeS + daysS) };
}

/** At each time plus `shiftS`, and never across a gap of the reference. */
export function referenceAt(timesS: Float64Array, reference: Track, shiftS = 0): ReferenceMotion {
  const { timeS, latDeg, lonDeg, speedMps } = reference;
  // A parked receiver often gives a speed and no course.
  const [veMps, vnMps] = [reference.veMps, reference.vnMps].map((column) =>
    column.map((mps, row) => (Number.isNaN(mps) && speedMps[row] < STANDSTILL_MPS ? 0 : mps)),
  );
  const limitS = longestStepS(timeS);
  const [east, north, lat, lon] = [0, 1, 2, 3].map(() => unknownColumn(timesS.length));
  for (let i = 0; i < timesS.length; i++) {
    const atS = timesS[i] + shiftS;
    const [first, last] = rowsAround(timeS, veMps, atS, limitS);
    if (first === undefined) continue;
    east[i] = north[i] = lat[i] = lon[i] = 0;
    for (let row = first; row <= last; row++) {
      // Lagrange's weight.
      let weight = 1;
      for (let other = first; other <= last; other++)
        if (other !== row) weight *= (atS - timeS[other]) / (timeS[row] - timeS[other]);
      east[i] += weight * veMps[row];
      north[i] += weight * vnMps[row];
      lat[i] += weight * latDeg[row];
      lon[i] += weight * wrap180Deg(lonDeg[row] - lonDeg[first]);
    }
    lon[i] += lonDeg[first];
  }
  return { length: timesS.length, veMps: east, vnMps: north, latDeg: lat, lonDeg: lon };
}

/** The first and last of four evenly spaced rows where there are: a line between two cuts a corner by more than a good solver errs. */
function rowsAround(timeS: Float64Array, veMps: Float64Array, atS: number, limitS: number): number[] {
  const next = firstIndexFrom(timeS, atS);
  const stepS = timeS[next] - timeS[next - 1];
  if (!(stepS <= limitS) || Number.isNaN(veMps[next] + veMps[next - 1])) {
    const near = [next, next - 1].find((row) => Math.abs(timeS[row] - atS) < SAME_INSTANT_S);
    return near === undefined ? [] : [near, near];
  }
  const even = Math.abs(timeS[next + 1] - timeS[next - 2] - 3 * stepS) < SAME_INSTANT_S;
  return even && !Number.isNaN(veMps[next - 2] + veMps[next + 1]) ? [next - 2, next + 1] : [next - 1, next];
}
