import { quantile } from '../../../math/statistics/samples.ts';
import {
  AGREEING_DEG,
  DEGREES_PER_UNIT,
  notClearlyWorse,
  offsetFromCourses,
  possibleSenses,
  type Sense,
} from '../../units/direction.ts';
import { isBrisk } from '../../units/legs.ts';
import type { Column } from '../layout/survey.ts';
import { type Draft, known } from './draft.ts';
import type { Yardstick } from './position.ts';

/** A full turn, or all that 16 bits hold in steps of 0.0001 rad. */
const LARGEST_RAD = 6.56;

/** The likelier first. Degrees seldom stay within 6.28 of north, unless they hardly change. A few may be wild. */
export function plausibleScales(values: number[]): string[] {
  const sizes = known(values).map(Math.abs).filter(Boolean);
  const [usual, large] = [quantile(sizes, 0.5), quantile(sizes, 0.85)];
  if (!sizes.every(Number.isInteger)) return large > LARGEST_RAD ? ['deg'] : ['rad', 'deg'];
  if (usual > 36_000) return ['deg*1e5'];
  if (usual > 720) return large <= 3600 ? ['cdeg', 'ddeg'] : ['cdeg'];
  return large > 360 ? ['ddeg', 'deg', 'cdeg'] : ['deg'];
}

type CourseFit = { units: string[]; misfitDeg: number };

/** The scales in which a column may be the course, and how far the first leaves it from the track. Any that fits will do. */
export function fitCourseColumn(draft: Draft, column: Column, { legs, fitCourses }: Yardstick): CourseFit {
  const written = draft.written(column);
  let fits = fitCourses(
    written,
    column.unit && column.unit in DEGREES_PER_UNIT ? [column.unit] : plausibleScales(written),
  );
  if (fits[0].misfitDeg > AGREEING_DEG && isBrisk(legs)) {
    const others = fitCourses(written, Object.keys(DEGREES_PER_UNIT));
    if (others.length === 1 && others[0].misfitDeg < AGREEING_DEG / 2) fits = others;
  }
  return { units: fits.map(({ unit }) => unit), misfitDeg: fits[0].misfitDeg };
}

function settleAmong(draft: Draft, quantity: 'course' | 'heading', units: string[], wasOpen: boolean): void {
  if (units.length > 1) draft.ask([quantity], units);
  else if (wasOpen) draft.settle([quantity], units[0], 'which agrees with the track');
  else if (units[0] === 'deg' || draft.unitOf(quantity)) draft.setUnit([quantity], units[0]);
  else draft.settle([quantity], units[0], 'by its size');
}

/** A course must equal the track. */
export function settleCourseUnit(draft: Draft, yardstick: Yardstick): void {
  const course = draft.mapped.get('course');
  if (!course || (course.unit && draft.isGiven('course'))) return;
  const { units } = fitCourseColumn(draft, course.column, yardstick);
  const proposed = course.unit ? [course.unit] : plausibleScales(draft.written(course.column));
  settleAmong(draft, 'course', units, proposed.length > 1 || proposed[0] !== units[0]);
}

/** A heading need only turn with the track. Headings and azimuths go clockwise, but a yaw may go either way. */
export function settleHeadingUnit(draft: Draft, coursesDeg: number[]): void {
  const mapped = draft.mapped.get('heading');
  if (!mapped || (mapped.unit && draft.isGiven('heading'))) return;
  const all = mapped.unit ? [mapped.unit] : plausibleScales(draft.written(mapped.column));
  const isStated = draft.survey.known && mapped.column.meaning === 'compassHeading';
  const isYaw = !isStated && /\b(enu|nwu|ccw)\b|^(?!.*heading).*\b(yaw|z|psi|ypr|anglez)\b/.test(mapped.column.words);
  const mayTurn = (scale: string): boolean =>
    isYaw && mapped.column.meaning !== 'azimuth' && (scale === 'deg' || scale === 'rad');
  const misfitDeg = (unit: string): number => offsetFromCourses(draft.values('heading', unit), coursesDeg).misfitDeg;
  const fits = all.map((scale) => ({
    scale,
    misfitDeg: Math.min(misfitDeg(scale), misfitDeg(mayTurn(scale) ? `nwu-${scale}` : scale)),
  }));
  const scales = notClearlyWorse(fits).map(({ scale }) => scale);
  // ROS turns yaw anticlockwise from east, and aircraft clockwise from north.
  const fromRos = draft.hasHeader(/\bheader (stamp|seq|frame)|\benu\b/);
  const order: Sense[] = fromRos ? ['enu', 'clockwise', 'nwu'] : ['clockwise', 'enu', 'nwu'];
  const units = order.flatMap((sense) =>
    scales.flatMap((scale) => {
      const senses = mayTurn(scale) ? possibleSenses(draft.values('heading', scale), coursesDeg) : ['clockwise'];
      return senses.includes(sense) ? (sense === 'clockwise' ? scale : `${sense}-${scale}`) : [];
    }),
  );
  settleAmong(draft, 'heading', units, all.length > 1 || all.some(mayTurn));
  if (units.length > 1 && scales.includes(units[0]) && mayTurn(units[0])) draft.senseQuestion = draft.questions.at(-1);
}
