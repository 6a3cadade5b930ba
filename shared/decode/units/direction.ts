import { DEG_PER_RAD, RAD_PER_DEG, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { median } from '../../math/statistics/samples.ts';
import { type Leg, meanOver } from './legs.ts';

export const DEGREES_PER_UNIT: Record<string, number> = {
  ...{ deg: 1, rad: DEG_PER_RAD, ddeg: 0.1, cdeg: 0.01, mdeg: 0.001 },
  ...{ 'deg*1e5': 1e-5, 'deg/10': 10 },
};

/** Where an angle counts from, and which way. `nwu` and `enu` are the anticlockwise ones, from north and from east. */
export type Sense = 'clockwise' | 'nwu' | 'enu';

/** A course that is typically nearer than this to the positions is in the right unit. */
export const AGREEING_DEG = 10;
/** An angle that is typically further than this from another has nothing to do with it. */
export const UNRELATED_DEG = 30;
const FEWEST_PAIRS = 3;
/** One sense is taken as settled when the other fits this many times worse. */
const CLEAR_MARGIN = 2;
const LEAST_CLEAR_MISFIT_DEG = 5;
/** What declination and mounting may turn a heading by. Half of the 90° between north and east would decide all. */
export const MOST_OFFSET_DEG = 35;
/** A magnetic heading is seldom this near the true course. */
const TRUE_LIKE_DEG = 1;
const MOST_TRUE_LIKE_MISFIT_DEG = 10;

export function toHeadingDeg(angleDeg: number, sense: Sense): number {
  if (sense === 'clockwise') return angleDeg;
  return sense === 'enu' ? 90 - angleDeg : -angleDeg;
}

/** Gives degrees clockwise from north for a unit such as `enu-rad`. They are not wrapped, so that faults still show. */
export function directionReader(unit: string): (value: number) => number {
  const sense = (/^(enu|nwu)-/.exec(unit)?.[1] ?? 'clockwise') as Sense;
  const scale = DEGREES_PER_UNIT[unit.replace(`${sense}-`, '')] ?? 1;
  // A format's reader may have wrapped a small negative number to just under 360.
  return (value) =>
    toHeadingDeg((scale === DEG_PER_RAD && value > 350 && value < 360 ? value - 360 : value) * scale, sense);
}

/** The stated course less that of the positions, on each leg. NaN where it is not stated. */
export function courseErrorsDeg(
  legs: Leg[],
  timeS: Float64Array,
  courseDegAt: (row: number) => number,
  speedsMps?: Float64Array,
): number[] {
  return legs.map((leg) => {
    const component = (project: (angleRad: number) => number): number =>
      meanOver(leg, timeS, (row) => (speedsMps?.[row] || 1e-3) * project(courseDegAt(row) * RAD_PER_DEG));
    return wrap180Deg(Math.atan2(component(Math.sin), component(Math.cos)) * DEG_PER_RAD - leg.azimuthDeg);
  });
}

/** NaN if too few are known. */
export function usualErrorDeg(errorsDeg: number[]): number {
  const sizesDeg = errorsDeg.filter(Number.isFinite).map(Math.abs);
  return sizesDeg.length < FEWEST_PAIRS ? Number.NaN : median(sizesDeg);
}

/** The units in which a course is not clearly worse than in another, with how far each leaves it from the legs. */
export function fitCourseUnits(
  units: string[],
  legs: Leg[],
  timeS: Float64Array,
  stated: ArrayLike<number>,
): { unit: string; misfitDeg: number }[] {
  return notClearlyWorse(
    units.map((unit) => {
      const read = directionReader(unit);
      return { unit, misfitDeg: usualErrorDeg(courseErrorsDeg(legs, timeS, (row) => read(stated[row]))) };
    }),
  );
}

export function notClearlyWorse<Fit extends { misfitDeg: number }>(fits: Fit[]): Fit[] {
  return fits.filter((fit) => !fits.some((other) => fitsClearlyBetter(other.misfitDeg, fit.misfitDeg)));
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
