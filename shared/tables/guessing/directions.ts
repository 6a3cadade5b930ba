import { azimuthDeg } from '../../azimuth/azimuth.ts';
import { summariseAngles, wrap180Deg } from '../../series/angles.ts';
import { median } from '../../statistics/quantile.ts';
import { fixReader } from '../reading/fix.ts';
import { type Draft, known, largestSize } from './draft.ts';
import { LEAST_MOTIONS, type Motion } from './position-motion.ts';

const FULL_TURN_RAD = 2 * Math.PI + 0.01;
/** A receiver's course is this near the track of its positions. A compass, with declination and bias, seldom is. */
const COURSE_LIKE_DEG = 3;
/** One reading of a column is taken as settled when every other fits this many times worse. */
const CLEAR_MARGIN = 2;
const LEAST_CLEAR_MISFIT_DEG = 5;
const LEAST_SPEED_MPS = 1;

/** By sampled row. */
type Courses = Map<number, number>;

/** Loggers call a course "heading", and a heading "bearing" or "azimuth", so the other columns must tell. */
export function guessDirections(draft: Draft, motions: Motion[]): void {
  const fromPositions: Courses = new Map(motions.map((motion) => [motion.row, azimuthDeg(motion)]));
  const hasGnss = draft.has('latitude', 'ecefX', 'speed', 'velocityEast');
  const hasAttitude = draft.numeric('pitch') !== undefined;
  draft.assign('heading', draft.numeric('compassHeading'));
  const course = draft.numeric('course');
  const isCourse = hasGnss || draft.has('heading') || draft.numeric('heading') || !/bearing/.test(course?.words ?? '');
  draft.assign(isCourse ? 'course' : 'heading', course);
  if (hasGnss && (!hasAttitude || draft.has('heading') || draft.numeric('heading')))
    draft.assign('course', draft.numeric('azimuth'));
  if (draft.has('speed') && !draft.has('course', 'velocityEast', 'velocityX'))
    guessCourseCalledHeading(draft, fromPositions);
  settleDirectionUnit(draft, 'course', fromPositions);

  draft.assign('heading', draft.numeric('heading') ?? draft.numeric('azimuth'));
  const yaw = draft.numeric('yaw');
  if (yaw && !draft.has('heading') && draft.numeric('gravityX') && draft.numeric('fieldX')) {
    draft.notes.push(
      `"${yaw.name}": not read, as a phone's yaw need not start from north. The heading comes from the field.`,
    );
  } else if (largestSize(draft.written(yaw)) > 0) draft.assign('heading', yaw);
  settleDirectionUnit(draft, 'heading', draft.has('course', 'velocityEast') ? statedCourses(draft) : fromPositions);
  const heading = draft.columnOf('heading');
  if (!heading) return;
  // The T of `Heading (T)` was taken for a unit.
  draft.settings.headingReference ??=
    /\b(true|hdt)\b/.test(heading.words) || heading.unit === 'T' ? 'true' : 'magnetic';
}

function guessCourseCalledHeading(draft: Draft, fromPositions: Courses): void {
  const column = draft.numeric('heading');
  if (!column || !draft.assign('course', column) || draft.has('heading')) return;
  const unit = draft.mapped.get('course')?.unit ?? (largestSize(draft.written(column)) > FULL_TURN_RAD ? 'deg' : 'rad');
  const misfitDeg = median(differencesDeg(draft.values('course', unit), fromPositions).map(Math.abs));
  const asCourse = { label: 'GNSS course', mapping: { columns: { course: { column: column.name }, heading: null } } };
  const asHeading = {
    label: 'compass heading',
    mapping: { columns: { heading: { column: column.name }, course: null } },
  };
  const isCompass = misfitDeg > COURSE_LIKE_DEG;
  if (isCompass) draft.drop('course');
  draft.questions.push({
    question: `Is "${column.name}" the receiver's course or a compass heading?`,
    answers: isCompass ? [asHeading, asCourse] : [asCourse, asHeading],
  });
}

function statedCourses(draft: Draft): Courses {
  const read = fixReader('', draft.mapped, draft.survey);
  const coursesDeg = draft.read((cells) => {
    const fix = read(cells);
    return !fix || fix.speedMps < LEAST_SPEED_MPS ? Number.NaN : fix.courseDeg;
  });
  return new Map(coursesDeg.entries());
}

function differencesDeg(anglesDeg: number[], courses: Courses): number[] {
  return known([...courses].map(([row, courseDeg]) => wrap180Deg(anglesDeg[row] - courseDeg)));
}

function settleDirectionUnit(draft: Draft, quantity: 'course' | 'heading', courses: Courses): void {
  const mapped = draft.mapped.get(quantity);
  if (!mapped || (mapped.unit && draft.isGiven(quantity))) return;
  const scales = mapped.unit ? [mapped.unit] : plausibleScales(known(draft.written(mapped.column)));
  const units = mapped.column.meaning === 'yaw' ? withBothSenses(draft, scales) : scales;
  if (units.length === 1) {
    if (units[0] === 'deg' || mapped.unit) mapped.unit = units[0];
    else draft.settle([quantity], units[0], 'by its size');
    return;
  }
  // A course must equal the track. A heading need only turn with it.
  const misfitDeg = (unit: string): number => {
    const differences = differencesDeg(draft.values(quantity, unit), courses);
    if (differences.length < LEAST_MOTIONS) return Number.NaN;
    const biasDeg = quantity === 'course' ? 0 : summariseAngles(differences).meanDeg || 0;
    return (
      differences.reduce((sum, differenceDeg) => sum + Math.abs(wrap180Deg(differenceDeg - biasDeg)), 0) /
      differences.length
    );
  };
  const [best, next] = units
    .map((unit) => ({ unit, misfitDeg: misfitDeg(unit) }))
    .sort((a, b) => a.misfitDeg - b.misfitDeg || 0);
  if (next.misfitDeg > Math.max(CLEAR_MARGIN * best.misfitDeg, LEAST_CLEAR_MISFIT_DEG))
    draft.settle([quantity], best.unit, 'which agrees with the track');
  else draft.ask([quantity], units);
}

/** The likelier first. Degrees seldom stay within 6.28 of north, unless they hardly change. */
function plausibleScales(values: number[]): string[] {
  const size = median(values.map(Math.abs).filter(Boolean));
  const whole = values.every(Number.isInteger);
  if (whole && size > 36_000) return ['deg*1e5'];
  if (whole && size > 720) return ['cdeg'];
  if (largestSize(values) > FULL_TURN_RAD || whole) return ['deg'];
  return ['rad', 'deg'];
}

/** ROS turns yaw anticlockwise from east; aircraft turn it clockwise from north. */
function withBothSenses(draft: Draft, scales: string[]): string[] {
  const anticlockwise = scales.filter((scale) => scale === 'deg' || scale === 'rad').map((scale) => `enu-${scale}`);
  const fromRos = draft.survey.columns.some(({ words }) => /\bheader (stamp|seq|frame)|\benu\b/.test(words));
  return fromRos ? [...anticlockwise, ...scales] : [...scales, ...anticlockwise];
}
