import { FEWEST_LEGS, isBrisk, LEAST_SPEED_MPS, type Leg, meanOver } from '../../decode/units/legs.ts';
import { DEG_PER_RAD, RAD_PER_DEG, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { median, quantile, robustSigma } from '../../math/statistics/quantile.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { type Checked, describeSource, restated } from './restate.ts';

/** A course that is typically nearer than this to the positions is in degrees clockwise. */
const AGREEING_DEG = 10;
/** Another reading must fit this many times better. */
const CLEAR_MARGIN = 3;
/** No declination where people drive is larger. */
const MOST_DECLINATION_DEG = 40;
/** On one heading, an offset may as well be a distortion of the positions, so it must be larger. */
const LEAST_OFFSET_DEG = { winding: 1.5, straight: 6 };
const WINDING_SIGMA_DEG = 20;
const LEAST_STANDARD_ERRORS = 6;
/** A late course looks turned, but only in a turn. */
const STRAIGHT_DEG_PER_S = 1;
const UNRELATED_DEG = 30;

/** A reader may have wrapped a small negative number to just under 360. */
const fromRadians = (course: number): number => wrap180Deg(course) * DEG_PER_RAD;
const READINGS: [description: string, toDegrees: (course: number) => number][] = [
  ['in radians', fromRadians],
  ['counted anticlockwise from east', (course) => 90 - course],
  ['counted anticlockwise', (course) => -course],
  ['in radians, counted anticlockwise from east', (course) => 90 - fromRadians(course)],
  ['in tenths of a degree', (course) => course / 10],
  ['in hundredths of a degree', (course) => course / 100],
  ['in thousandths of a degree', (course) => course / 1000],
];

/** Corrects a course that is in another unit or sense than its format says, or is from magnetic north. */
export function checkCourse(part: ReceiverPart, allLegs: Leg[]): Checked {
  const { courseDeg, speedMps } = part.rows;
  const legs = allLegs.filter(
    ({ from, to }) =>
      !Number.isNaN(courseDeg[from] + courseDeg[to]) && !(Math.min(speedMps[from], speedMps[to]) < LEAST_SPEED_MPS),
  );
  if (legs.length < FEWEST_LEGS) return { part, warnings: [] };
  const errorsDeg = errorsOf(part, legs, (course) => course);
  const misfitDeg = median(errorsDeg.map(Math.abs));
  const subject = `The course of ${describeSource(part)}`;
  const corrected = (toDegrees: (course: number) => number, finding: string): Checked =>
    part.settled
      ? { part, warnings: [`${subject} is ${finding}, as its positions show. It was left as it is.`] }
      : {
          part: restated(part, (stated) => ({ courseDeg: toDegrees(stated.courseDeg) })),
          warnings: [`${subject} is ${finding}, as its positions show. It was corrected.`],
        };
  const offsetDeg = steadyOffsetDeg(part, legs, errorsDeg);
  const restDeg = offsetDeg ? median(errorsDeg.map((errorDeg) => Math.abs(errorDeg - offsetDeg))) : misfitDeg;
  // A slow drift one way is no track, and some reading or other would fit it.
  if (misfitDeg > AGREEING_DEG && (isWinding(legs) || isBrisk(legs))) {
    const [best] = READINGS.map(([description, toDegrees]) => {
      return { description, toDegrees, misfitDeg: median(errorsOf(part, legs, toDegrees).map(Math.abs)) };
    }).sort((a, b) => a.misfitDeg - b.misfitDeg);
    const fits = best.misfitDeg < Math.min(AGREEING_DEG, misfitDeg / CLEAR_MARGIN, 2 * restDeg + 1);
    if (fits) return corrected(best.toDegrees, best.description);
  }
  if (offsetDeg) {
    const side = offsetDeg > 0 ? 'west' : 'east';
    const finding = `counted from ${Math.abs(offsetDeg).toFixed(1)}° ${side} of true north, like a magnetic track`;
    return corrected((course) => course - offsetDeg, finding);
  }
  const unrelated = `${subject} is typically ${misfitDeg.toFixed(0)}° from the way that its positions go. The positions may be the better source (--method position).`;
  return { part, warnings: isBrisk(legs) && misfitDeg > UNRELATED_DEG ? [unrelated] : [] };
}

function isWinding(legs: Leg[]): boolean {
  return !(summariseAngles(legs.map(({ azimuthDeg }) => azimuthDeg)).sigmaDeg < WINDING_SIGMA_DEG);
}

/** The stated course less that of the positions, on each leg. */
function errorsOf({ rows }: ReceiverPart, legs: Leg[], toDegrees: (course: number) => number): number[] {
  const { timeS, courseDeg, speedMps } = rows;
  return legs.map((leg) => {
    const component = (project: (angleRad: number) => number): number =>
      meanOver(leg, timeS, (row) => (speedMps[row] || 1e-3) * project(toDegrees(courseDeg[row]) * RAD_PER_DEG));
    return wrap180Deg(Math.atan2(component(Math.sin), component(Math.cos)) * DEG_PER_RAD - leg.azimuthDeg);
  });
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
