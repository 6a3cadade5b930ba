import {
  AGREEING_DEG,
  courseErrorsDeg,
  directionReader,
  fitCourseUnits,
  UNRELATED_DEG,
  usualErrorDeg,
} from '../../decode/units/direction.ts';
import { FEWEST_LEGS, isBrisk, isWinding, LEAST_SPEED_MPS, type Leg } from '../../decode/units/legs.ts';
import { contradictsUnit, findMistakenUnit, fitSpeedsToLegs, unitMisfit } from '../../decode/units/speed.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { median, quantile, robustSigma } from '../../math/statistics/samples.ts';
import type { FixRows, ReceiverPart } from '../parts/parts.ts';
import { type Checked, describeSource, restated } from './restate.ts';

/** A wrong unit is wrong by one factor all along the drive. */
const MOST_LOG_SPREAD = 0.15;
const NOTABLE_LOG_RATIO = 0.25;
/** Another reading of a course must fit this many times better. */
const CLEAR_MARGIN = 3;
/** No declination where people drive is larger. */
export const MOST_DECLINATION_DEG = 40;
/** On one heading, an offset may as well be a distortion of the positions, so it must be larger. */
const LEAST_OFFSET_DEG = { winding: 1.5, straight: 6 };
const LEAST_STANDARD_ERRORS = 6;
/** A late course looks turned, but only in a turn. */
const STRAIGHT_DEG_PER_S = 1;
const COURSE_UNITS: Record<string, string> = {
  rad: 'in radians',
  'enu-deg': 'counted anticlockwise from east',
  'nwu-deg': 'counted anticlockwise',
  'enu-rad': 'in radians, counted anticlockwise from east',
  'deg/10': 'in tens of degrees',
  ddeg: 'in tenths of a degree',
  cdeg: 'in hundredths of a degree',
  mdeg: 'in thousandths of a degree',
};

/** Which of the two the compass agrees with, where course and positions disagree and it can tell. */
export type Arbiter = (rows: FixRows, legs: Leg[]) => 'course' | 'positions' | undefined;

/** Corrects a speed that is in another unit than its format says. */
export function checkSpeed(part: ReceiverPart, legs: Leg[]): Checked {
  const fit = fitSpeedsToLegs(legs, part.rows.timeS, part.rows.speedMps);
  if (fit.samples < FEWEST_LEGS || !contradictsUnit(fit, 'm/s') || fit.spread > MOST_LOG_SPREAD)
    return { part, warnings: [] };
  const mistake = findMistakenUnit(fit);
  const finding = `The speed of ${describeSource(part)} is ${Number((1 / fit.mpsPerUnit).toPrecision(3))} times what its positions show`;
  if (!mistake || part.settled) {
    const notable = mistake || (unitMisfit(fit.mpsPerUnit, 'm/s') > NOTABLE_LOG_RATIO && isBrisk(legs));
    const advice = 'It was left as it is. Check its unit, and those of the time and the positions.';
    return { part, warnings: notable ? [`${finding}. ${advice}`] : [] };
  }
  const { factor, description } = mistake;
  return {
    part: restated(part, (stated) => ({
      speedMps: stated.speedMps * factor,
      sigmaVelocityMps: stated.sigmaVelocityMps * factor,
    })),
    warnings: [`${finding}, as ${description} would be. It was corrected.`],
  };
}

/** The legs along which a course is stated, and its error on each. */
export function compareCourse(rows: FixRows, allLegs: Leg[]): { legs: Leg[]; errorsDeg: number[] } {
  const { timeS, courseDeg, speedMps } = rows;
  const stated = allLegs.filter(
    ({ from, to }) =>
      !Number.isNaN(courseDeg[from] + courseDeg[to]) && !(Math.min(speedMps[from], speedMps[to]) < LEAST_SPEED_MPS),
  );
  const legs = stated.length < FEWEST_LEGS ? [] : stated;
  return { legs, errorsDeg: courseErrorsDeg(legs, timeS, (row) => courseDeg[row], speedMps) };
}

/** Corrects a course that is in another unit or sense than its format says. */
export function checkCourseUnit(part: ReceiverPart, allLegs: Leg[]): Checked {
  const { legs, errorsDeg } = compareCourse(part.rows, allLegs);
  const misfitDeg = usualErrorDeg(errorsDeg);
  // A slow drift one way is no track, and some reading or other would fit it.
  if (!(misfitDeg > AGREEING_DEG && (isWinding(legs) || isBrisk(legs)))) return { part, warnings: [] };
  const offsetDeg = steadyOffsetDeg(part, legs, errorsDeg);
  const restDeg = usualErrorDeg(errorsDeg.map((errorDeg) => errorDeg - offsetDeg));
  const fits = fitCourseUnits(Object.keys(COURSE_UNITS), legs, part.rows.timeS, part.rows.courseDeg);
  const [best] = fits.sort((a, b) => a.misfitDeg - b.misfitDeg);
  return best.misfitDeg < Math.min(AGREEING_DEG, misfitDeg / CLEAR_MARGIN, 2 * restDeg + 1)
    ? correctCourse(part, directionReader(best.unit), COURSE_UNITS[best.unit])
    : { part, warnings: [] };
}

/** Corrects a course from magnetic north. Of one that does not follow the positions at all, the compass decides. */
export function checkCourseNorth(part: ReceiverPart, allLegs: Leg[], arbiter: Arbiter): Checked {
  const { legs, errorsDeg } = compareCourse(part.rows, allLegs);
  const offsetDeg = legs.length > 0 && steadyOffsetDeg(part, legs, errorsDeg);
  if (offsetDeg) {
    const side = offsetDeg > 0 ? 'west' : 'east';
    const finding = `counted from ${Math.abs(offsetDeg).toFixed(1)}° ${side} of true north, like a magnetic track`;
    return correctCourse(part, (course) => course - offsetDeg, finding);
  }
  const misfitDeg = usualErrorDeg(errorsDeg);
  if (!(isBrisk(legs) && misfitDeg > UNRELATED_DEG)) return { part, warnings: [] };
  const finding = `The course of ${describeSource(part)} is typically ${misfitDeg.toFixed(0)}° from the way that its positions go.`;
  const trusted = arbiter(part.rows, legs);
  if (trusted === 'positions' && !part.settled) {
    const warnings = [`${finding} The compass agrees with the positions, so the course was left out.`];
    return { part: restated(part, () => ({ courseDeg: Number.NaN })), warnings };
  }
  const advice =
    trusted === 'course'
      ? 'The compass agrees with the course, so the positions are in doubt. Check them, or give the declination (--declination DEG).'
      : 'The positions may be the better source (--method position).';
  return { part, warnings: [`${finding} ${advice}`] };
}

function correctCourse(part: ReceiverPart, toDegrees: (course: number) => number, finding: string): Checked {
  const done = part.settled ? 'It was left as it is.' : 'It was corrected.';
  return {
    part: part.settled ? part : restated(part, (stated) => ({ courseDeg: toDegrees(stated.courseDeg) })),
    warnings: [`The course of ${describeSource(part)} is ${finding}, as its positions show. ${done}`],
  };
}

/** An error that is the same in left turns, right turns and on the straight. Zero if there is none. */
function steadyOffsetDeg({ rows: { courseDeg } }: ReceiverPart, legs: Leg[], errorsDeg: number[]): number {
  const rates = legs.map(({ from, to, durationS }) => wrap180Deg(courseDeg[to] - courseDeg[from]) / durationS);
  const [leftRate, rightRate] = [quantile(rates, 0.25), quantile(rates, 0.75)];
  if (quantile(rates, 0.1) > STRAIGHT_DEG_PER_S || quantile(rates, 0.9) < -STRAIGHT_DEG_PER_S) return 0;
  const [left, right] = [(rate: number) => rate <= leftRate, (rate: number) => rate >= rightRate].map((holds) => ({
    rate: median(rates.filter(holds)),
    errorDeg: median(errorsDeg.filter((_, i) => holds(rates[i]))),
  }));
  const turnSpread = right.rate - left.rate;
  const leadS = turnSpread > STRAIGHT_DEG_PER_S ? (right.errorDeg - left.errorDeg) / turnSpread : 0;
  const promptDeg = Float64Array.from(errorsDeg, (errorDeg, i) => errorDeg - leadS * rates[i]);
  const offsetDeg = median(promptDeg);
  const sigmaDeg = robustSigma(promptDeg.map((errorDeg) => errorDeg - offsetDeg));
  const leastDeg = Math.max(
    LEAST_OFFSET_DEG[isWinding(legs) ? 'winding' : 'straight'],
    (LEAST_STANDARD_ERRORS * sigmaDeg) / Math.sqrt(legs.length),
  );
  const steady = sigmaDeg < AGREEING_DEG && Math.abs(offsetDeg) > leastDeg;
  return steady && Math.abs(offsetDeg) < MOST_DECLINATION_DEG ? offsetDeg : 0;
}
