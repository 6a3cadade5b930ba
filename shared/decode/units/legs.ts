import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { DEG_PER_RAD, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { Table } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';

export type Places = Table<'timeS' | 'latDeg' | 'lonDeg'>;

/** The straight line between two positions, which is the yardstick for all that is stated between them. */
export interface Leg {
  from: number;
  to: number;
  durationS: number;
  lengthM: number;
  azimuthDeg: number;
}

/** Long enough that the noise of the positions is small beside it, and short enough to be nearly straight. */
const SHORTEST_LEG_M = 8;
const SHORTEST_LEG_S = 1.9;
const LONGEST_LEG_S = 30;
/** Slower than this, the wander of positions would pass for motion. */
export const LEAST_SPEED_MPS = 0.8;
/** A parked receiver's positions do not go this fast in a line, and no vehicle reaches it within one epoch. */
export const SURELY_MOVING_MPS = 2.5;
export const FASTEST_MPS = 400;
/** Between the halves of a leg. It is then at most 5% shorter than the way that was driven. */
const MOST_BEND_DEG = 30;
const WINDING_SIGMA_DEG = 20;
const MOST_LEGS = 600;
/** With fewer, nothing is concluded. */
export const FEWEST_LEGS = 5;

export function placeOf({ latDeg, lonDeg }: Places, row: number): { latDeg: number; lonDeg: number } {
  return { latDeg: latDeg[row], lonDeg: lonDeg[row] };
}

export function legBetween(rows: Places, from: number, to: number): Leg {
  const { timeS } = rows;
  const { eastM, northM } = horizontalOffsetM(placeOf(rows, from), placeOf(rows, to));
  const azimuthDeg = Math.atan2(eastM, northM) * DEG_PER_RAD;
  return { from, to, durationS: timeS[to] - timeS[from], lengthM: Math.hypot(eastM, northM), azimuthDeg };
}

/** The leg that begins at a row, if the vehicle is moving there; and the row at which the search ended. */
function legFrom(rows: Places, from: number): { leg?: Leg; end: number } {
  const { timeS, latDeg, length } = rows;
  if (Number.isNaN(latDeg[from])) return { end: from + 1 };
  let wantedS = SHORTEST_LEG_S;
  for (let to = from + 1; to < length; to++) {
    const durationS = timeS[to] - timeS[from];
    if (!(timeS[to] > timeS[to - 1] && durationS <= LONGEST_LEG_S)) return { end: to };
    if (durationS < wantedS || Number.isNaN(latDeg[to])) continue;
    const leg = legBetween(rows, from, to);
    const speedMps = leg.lengthM / durationS;
    if (speedMps < LEAST_SPEED_MPS || speedMps > FASTEST_MPS) return { end: to };
    if (leg.lengthM >= SHORTEST_LEG_M) return { leg: isStraight(rows, leg) ? leg : undefined, end: to };
    wantedS = SHORTEST_LEG_M / speedMps;
  }
  return { end: length };
}

function isStraight(rows: Places, { from, to }: Leg): boolean {
  const middle = (from + to) >> 1;
  const [first, second] = [legBetween(rows, from, middle), legBetween(rows, middle, to)];
  const comparable = first.lengthM > 0 && second.lengthM > 0;
  return !comparable || Math.abs(wrap180Deg(second.azimuthDeg - first.azimuthDeg)) <= MOST_BEND_DEG;
}

/** Legs from all along the drive, none overlapping. */
export function findLegs(rows: Places): Leg[] {
  const legs: Leg[] = [];
  for (let from = 0; from < rows.length - 1; ) {
    const { leg, end } = legFrom(rows, from);
    if (leg) legs.push(leg);
    from = end;
  }
  const stride = Math.ceil(legs.length / MOST_LEGS);
  return legs.filter((_, i) => i % stride === 0);
}

/** Whether the positions move so fast that a contradiction cannot be theirs. */
export function isBrisk(legs: Leg[]): boolean {
  return median(legs.map(({ lengthM, durationS }) => lengthM / durationS)) > SURELY_MOVING_MPS;
}

export function isWinding(legs: Leg[]): boolean {
  return !(summariseAngles(legs.map(({ azimuthDeg }) => azimuthDeg)).sigmaDeg < WINDING_SIGMA_DEG);
}

/** The mean over a leg's time of a quantity that each row states. NaN if either end lacks it. */
export function meanOver({ from, to }: Leg, timeS: Float64Array, valueAt: (row: number) => number): number {
  let [sum, previous, previousS] = [0, valueAt(from), timeS[from]];
  for (let row = from + 1; row <= to; row++) {
    const value = valueAt(row);
    if (Number.isNaN(value) && row < to) continue;
    sum += ((previous + value) / 2) * (timeS[row] - previousS);
    [previous, previousS] = [value, timeS[row]];
  }
  return sum / (timeS[to] - timeS[from]);
}
