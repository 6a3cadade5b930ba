import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';

/** Where an angle counts from, and which way. `nwu` and `enu` are the anticlockwise ones, from north and from east. */
export type Sense = 'clockwise' | 'nwu' | 'enu';

const FEWEST_PAIRS = 3;
/** One sense is taken as settled when the other fits this many times worse. */
const CLEAR_MARGIN = 2;
const LEAST_CLEAR_MISFIT_DEG = 5;
/** What declination and mounting may turn a heading by. Half of the 90° between north and east would decide all. */
const MOST_OFFSET_DEG = 35;
/** A magnetic heading is seldom this near the true course. */
const TRUE_LIKE_DEG = 1;
const MOST_TRUE_LIKE_MISFIT_DEG = 10;

export function toHeadingDeg(angleDeg: number, sense: Sense): number {
  if (sense === 'clockwise') return angleDeg;
  return sense === 'enu' ? 90 - angleDeg : -angleDeg;
}

/** How an angle differs from the courses that go with it: by how much on the whole, and how unsteadily. */
export function offsetFromCourses(
  anglesDeg: ArrayLike<number>,
  coursesDeg: ArrayLike<number>,
): { offsetDeg: number; misfitDeg: number } {
  const differencesDeg = Array.from(anglesDeg, (angleDeg, i) => angleDeg - coursesDeg[i]).filter(Number.isFinite);
  if (differencesDeg.length < FEWEST_PAIRS) return { offsetDeg: Number.NaN, misfitDeg: Number.NaN };
  const offsetDeg = wrap180Deg(summariseAngles(differencesDeg).meanDeg || 0);
  const totalDeg = differencesDeg.reduce((sum, eachDeg) => sum + Math.abs(wrap180Deg(eachDeg - offsetDeg)), 0);
  return { offsetDeg, misfitDeg: totalDeg / differencesDeg.length };
}

export function looksTrue({ offsetDeg, misfitDeg }: ReturnType<typeof offsetFromCourses>): boolean {
  return Math.abs(offsetDeg) < TRUE_LIKE_DEG && misfitDeg < MOST_TRUE_LIKE_MISFIT_DEG;
}

export function fitsClearlyBetter(misfitDeg: number, otherMisfitDeg: number): boolean {
  return otherMisfitDeg > Math.max(CLEAR_MARGIN * misfitDeg, LEAST_CLEAR_MISFIT_DEG);
}

/** The senses that the courses leave possible. The turns show which way it counts, and the offset from where. */
export function possibleSenses(anglesDeg: ArrayLike<number>, coursesDeg: ArrayLike<number>): Sense[] {
  const clockwise = offsetFromCourses(anglesDeg, coursesDeg);
  const mirrored = offsetFromCourses(
    Array.from(anglesDeg, (angleDeg) => -angleDeg),
    coursesDeg,
  );
  if (fitsClearlyBetter(clockwise.misfitDeg, mirrored.misfitDeg)) return ['clockwise'];
  if (!fitsClearlyBetter(mirrored.misfitDeg, clockwise.misfitDeg)) return ['clockwise', 'enu', 'nwu'];
  const anticlockwise: Sense[] = ['enu', 'nwu'];
  const near = anticlockwise.filter(
    (sense) => Math.abs(wrap180Deg(mirrored.offsetDeg + toHeadingDeg(0, sense))) < MOST_OFFSET_DEG,
  );
  return near.length > 0 ? near : anticlockwise;
}
