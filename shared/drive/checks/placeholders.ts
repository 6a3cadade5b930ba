import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { LEAST_SPEED_MPS, legBetween, SURELY_MOVING_MPS } from '../../decode/units/legs.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { longestStepS } from '../../math/series/sampling.ts';
import { pickRows } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { type Checked, describeSource, restated } from './restate.ts';

/** A logger that repeats this share of its positions writes faster than its receiver. */
const HABITUAL_SHARE = 0.6;
const FEWEST_HABITUAL_HOLDS = 5;
/** A longer hold than this many usual ones is a stop, unless the position then leaps. */
const USUAL_HOLDS_IN_A_STOP = 3;

/** Rows from `first` up to `end` that have one position. */
interface Hold {
  first: number;
  end: number;
}

/** Leaves out the rows that only repeat a fix until the next one comes. */
export function checkHolds(part: ReceiverPart): Checked {
  const { rows } = part;
  const { holds, places } = findHolds(rows);
  const moving = holds.filter(({ first }) => !(rows.speedMps[first] < STANDSTILL_MPS));
  const whole = moving.filter((hold) => repeatsVelocity(rows, hold));
  // Positions of few digits repeat too, but the velocity beside them goes its own way.
  if (whole.length === 0 || whole.length < HABITUAL_SHARE * moving.length) return { part, warnings: [] };
  const habitual =
    whole.length >= Math.max(FEWEST_HABITUAL_HOLDS, HABITUAL_SHARE * (places - holds.length + moving.length));
  const { timeS } = rows;
  const usualS = median(whole.map(({ first, end }) => timeS[end] - timeS[first]));
  const repeated = new Uint8Array(rows.length);
  for (const hold of habitual ? holds : whole) {
    const { first, end } = hold;
    if (isOutage(rows, hold) || (habitual && timeS[end] - timeS[first] <= USUAL_HOLDS_IN_A_STOP * usualS))
      repeated.fill(1, first + 1, end);
    else if (habitual) {
      for (let row = first + 1, keptS = timeS[first]; row < end; row++) {
        if (timeS[row] - keptS < usualS || timeS[end] - timeS[row] < usualS / 2) repeated[row] = 1;
        else keptS = timeS[row];
      }
    }
  }
  const kept = Uint32Array.from(timeS.keys()).filter((row) => !repeated[row]);
  const count = rows.length - kept.length;
  if (count === 0) return { part, warnings: [] };
  return {
    part: { ...part, rows: pickRows(rows, kept) },
    warnings: [
      `A position is repeated until the next fix in ${count} of the ${rows.length} epochs of ${describeSource(part)}. The repeats were left out.`,
    ],
  };
}

function findHolds({ latDeg, lonDeg, length }: FixRows): { holds: Hold[]; places: number } {
  const holds: Hold[] = [];
  let places = 0;
  for (let first = 0, end = 1; first < length; first = end++, places++) {
    while (latDeg[end] === latDeg[first] && lonDeg[end] === lonDeg[first]) end++;
    if (end > first + 1) holds.push({ first, end });
  }
  return { holds, places };
}

function repeatsVelocity({ speedMps, courseDeg }: FixRows, { first, end }: Hold): boolean {
  const same = (row: number): boolean =>
    Object.is(speedMps[row], speedMps[first]) && Object.is(courseDeg[row], courseDeg[first]);
  for (let row = first + 1; row < end; row++) if (!same(row)) return false;
  // A velocity that stays the same at the next position too was not held with it.
  return Number.isNaN(speedMps[first]) || !same(end);
}

/** The vehicle was under way before the hold, and is far on after it. */
function isOutage(rows: FixRows, { first, end }: Hold): boolean {
  if (end === rows.length || first === 0) return false;
  const [before, across] = [legBetween(rows, first - 1, first), legBetween(rows, first, end)];
  const speedBeforeMps = rows.speedMps[first] >= 0 ? rows.speedMps[first] : before.lengthM / before.durationS;
  return Math.min(speedBeforeMps, across.lengthM / across.durationS) > SURELY_MOVING_MPS;
}

/** Positions this far each side of a row show which way it was going. */
const SPAN_S = 0.95;
const FAR_FROM_NORTH_DEG = 20;
/** When this share of the zeros is false, the source writes zero for unknown, and none is believed. */
const HABITUAL_ZERO_SHARE = 1 / 3;

/** Phones write a bearing, or a speed, of exactly zero for a fix that has none. */
export function checkZeros(part: ReceiverPart): Checked {
  const { rows } = part;
  const { courseDeg, speedMps, length } = rows;
  const limitS = Math.max(longestStepS(rows.timeS), 2 * SPAN_S);
  const [zeroCourses, falseCourses, falseSpeeds] = [new Set<number>(), new Set<number>(), new Set<number>()];
  // A vehicle slows down before it stops, so a zero is doubted only after a brisk speed, or if there is no other.
  let latestMps = speedMps.some((eachMps) => eachMps > 0) ? 0 : Number.POSITIVE_INFINITY;
  for (let row = 0; row < length; row++) {
    latestMps = speedMps[row] || latestMps;
    if (speedMps[row] === 0) {
      if (latestMps > SURELY_MOVING_MPS && motionAt(rows, row, limitS).speedMps > SURELY_MOVING_MPS)
        falseSpeeds.add(row);
    } else if (courseDeg[row] === 0 && !(speedMps[row] < LEAST_SPEED_MPS)) {
      zeroCourses.add(row);
      const motion = motionAt(rows, row, limitS);
      if (motion.speedMps > LEAST_SPEED_MPS && motion.fromNorthDeg > FAR_FROM_NORTH_DEG) falseCourses.add(row);
    }
  }
  const habitual = falseCourses.size > HABITUAL_ZERO_SHARE * zeroCourses.size;
  const courses = habitual ? zeroCourses : falseCourses;
  if (courses.size + falseSpeeds.size === 0) return { part, warnings: [] };
  const describe = ({ size }: Set<number>, quantity: string): string[] =>
    size > 0
      ? [
          `A ${quantity} of exactly 0 that the positions contradict is taken as unknown, in ${size} of the ${length} fixes of ${describeSource(part)}.`,
        ]
      : [];
  return {
    part: restated(part, (stated, row) => {
      if (falseSpeeds.has(row)) return { speedMps: Number.NaN, courseDeg: Number.NaN };
      return courses.has(row) || (habitual && stated.courseDeg === 0) ? { courseDeg: Number.NaN } : {};
    }),
    warnings: [...describe(courses, 'course'), ...describe(falseSpeeds, 'speed')],
  };
}

/** The least speed, and the least angle from north, of the ways into and out of a row. */
function motionAt(rows: FixRows, row: number, limitS: number): { speedMps: number; fromNorthDeg: number } {
  const { timeS, latDeg, lonDeg, length } = rows;
  let [from, to] = [row, row];
  if (latDeg[row] === latDeg[row - 1] && lonDeg[row] === lonDeg[row - 1]) return { speedMps: 0, fromNorthDeg: 0 };
  while (from > 0 && timeS[row] - timeS[from] < SPAN_S) from--;
  while (to < length - 1 && timeS[to] - timeS[row] < SPAN_S) to++;
  const ways = [legBetween(rows, from, row), legBetween(rows, row, to)].filter(
    ({ durationS }) => durationS > 0 && durationS <= limitS,
  );
  if (ways.length < 2) return { speedMps: 0, fromNorthDeg: 0 };
  const [intoDeg, outDeg] = ways.map(({ azimuthDeg }) => azimuthDeg);
  const turnDeg = Math.abs(wrap180Deg(outDeg - intoDeg));
  // A vehicle that turns through north does head north for a moment, and positions that jump about say nothing.
  const passesNorth = intoDeg * outDeg < 0 && Math.abs(intoDeg - outDeg) < 180;
  return {
    speedMps: turnDeg > 90 ? 0 : Math.min(...ways.map(({ lengthM, durationS }) => lengthM / durationS)),
    fromNorthDeg: passesNorth ? 0 : Math.min(Math.abs(intoDeg), Math.abs(outDeg)),
  };
}
