import { wrap180Deg } from '../../math/series/angles.ts';
import { longestStepS } from '../../math/series/sampling.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { LEAST_SPEED_MPS, legBetween, SURELY_MOVING_MPS } from './legs.ts';
import { type Checked, describeSource, restated } from './restate.ts';

/** Positions this far each side of a row show which way it was going. */
const SPAN_S = 0.95;
const FAR_FROM_NORTH_DEG = 20;
/** When this share of the zeros is false, the source writes zero for unknown, and none is believed. */
const HABITUAL_SHARE = 1 / 3;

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
  const habitual = falseCourses.size > HABITUAL_SHARE * zeroCourses.size;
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
