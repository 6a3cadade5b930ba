import { wrap180Deg } from '../../../math/series/angles.ts';
import { median, quantile } from '../../../math/statistics/samples.ts';
import { directionReader, looksTrue, offsetFromCourses, UNRELATED_DEG, usualErrorDeg } from '../../units/direction.ts';
import type { Meaning } from '../layout/header-rules.ts';
import type { Column } from '../layout/survey.ts';
import { fixReader } from '../reading/fix.ts';
import { fitCourseColumn, plausibleScales, settleCourseUnit, settleHeadingUnit } from './direction-units.ts';
import { type Draft, known, largestSize } from './draft.ts';
import type { Yardstick } from './position.ts';

/** A receiver's course is this near the track of its positions. A compass, with declination and bias, seldom is. */
const COURSE_LIKE_DEG = { besideSpeed: 3, alone: 1 };
const TRUE_LIKE_DEG = { inertial: 2, boat: 8 };
const EXACT_COPY_DEG = 0.01;
const ROUNDED_COPY_DEG = 0.15;
const LEAST_SPEED_MPS = 1;
const LEAST_TURN_DEG = { euler: 90, unnamed: 60 };
const LARGEST_FLAG = 3;
const SATELLITE_COLUMN = /\b(prn|svid|sv id|sat id|snr|cn 0|c n 0|cno|constellation)\b/;

/** Loggers call a course "heading", and a heading "bearing" or "azimuth", so the other columns must tell. Gives each sampled row's course. */
export function guessDirections(draft: Draft, yardstick: Yardstick): number[] {
  const hasGnss = draft.has('latitude', 'ecefX', 'speed', 'velocityEast');
  const hasHeading =
    draft.has('heading') || [...angles(draft, 'compassHeading'), ...angles(draft, 'heading')].length > 0;
  const azimuths = hasGnss && (!draft.numeric('pitch') || hasHeading) ? angles(draft, 'azimuth') : [];
  const course = bestCourse(draft, [...angles(draft, 'course'), ...azimuths], yardstick);
  draft.assign(hasGnss || hasHeading || !/bearing/.test(course?.words ?? '') ? 'course' : 'heading', course);
  if (hasGnss && !draft.has('course', 'velocityEast', 'velocityX')) guessCourseCalledHeading(draft, yardstick);
  settleCourseUnit(draft, yardstick);

  const coursesDeg = draft.has('course', 'velocityEast', 'velocityX') ? statedCourses(draft) : yardstick.coursesDeg;
  chooseHeading(draft, coursesDeg);
  settleHeadingUnit(draft, coursesDeg);
  settleNorth(draft, coursesDeg, yardstick);
  return coursesDeg;
}

function bestCourse(draft: Draft, columns: Column[], yardstick: Yardstick): Column | undefined {
  const misfitDeg = (column: Column): number =>
    fitCourseColumn(draft, column, yardstick).misfitDeg + COURSE_LIKE_DEG.besideSpeed;
  return draft.isGiven('course') ? undefined : draft.bestOf(columns, 'the track', misfitDeg);
}

/** Noise averages out of it. An angle that has nothing to do with the courses is given as far from them. */
function steadyErrorDeg(errorsDeg: number[]): number {
  const sizeDeg = usualErrorDeg(errorsDeg);
  return sizeDeg <= UNRELATED_DEG ? Math.abs(median(errorsDeg)) : sizeDeg;
}

/** The columns of a meaning that hold an angle of the vehicle: no flags, and no satellite's azimuth. */
function angles(draft: Draft, meaning: Meaning): Column[] {
  if (meaning === 'azimuth' && draft.hasHeader(SATELLITE_COLUMN) && draft.hasHeader(/\b(el|elev|elevation)\b/))
    return [];
  return draft.numerics(meaning).filter((column) => !isFlag(known(draft.written(column))));
}

function isFlag(values: number[]): boolean {
  return values.every((value) => Number.isInteger(value) && value >= -1 && value <= LARGEST_FLAG);
}

function chooseHeading(draft: Draft, coursesDeg: number[]): void {
  let columns = [...angles(draft, 'heading'), ...angles(draft, 'azimuth'), ...headingsCalledX(draft)];
  const [yaw] = angles(draft, 'yaw');
  const hasField = draft.numeric('fieldX') !== undefined;
  const isPhonesYaw = yaw && draft.numeric('gravityX') && hasField;
  if (yaw && !isPhonesYaw) columns.push(yaw);
  // u-blox calls the direction of its velocity "heading", and rounds both.
  const isOnlyCourse = !draft.has('course') && draft.has('velocityEast', 'velocityX') && !draft.numeric('pitch');
  const withinDeg = isOnlyCourse ? ROUNDED_COPY_DEG : EXACT_COPY_DEG;
  const independent = columns.filter((column) => !repeatsCourse(draft.written(column), coursesDeg, withinDeg));
  // With no other compass, a copy of the course stays, and the diagnosis says what it is. So does a dead compass.
  if (independent.length > 0 || hasField || isOnlyCourse) columns = independent;
  const dead = [...draft.candidates('compassHeading'), ...draft.candidates('heading')].find(
    (column) => column.numeric && new Set(column.cells).size === 1 && /^compass$|heading|hdg/.test(column.words),
  );
  // However poor a compass is, it is the one to judge: only a column that has nothing to do with the track gives way.
  const misfitDeg = (column: Column): number => {
    const written = draft.written(column);
    const units = plausibleScales(written).flatMap((scale) => [scale, `nwu-${scale}`]);
    const fitsDeg = units.map((unit) => offsetFromCourses(written.map(directionReader(unit)), coursesDeg).misfitDeg);
    return Math.min(...fitsDeg) > UNRELATED_DEG ? 1 : 0;
  };
  const open = draft.isGiven('heading') ? [] : [...angles(draft, 'compassHeading'), ...columns];
  const best = draft.bestOf(open, 'the track', misfitDeg);
  draft.assign('heading', best ?? (hasField ? undefined : dead));
  if (isPhonesYaw && !draft.has('heading')) {
    draft.notes.push(
      `"${yaw.name}": not read, as a phone's yaw need not start from north. The heading comes from the field.`,
    );
  }
}

/** The BNO055 gives its heading as the x of its Euler angles, which is otherwise the roll. */
function headingsCalledX(draft: Draft): Column[] {
  return [...angles(draft, 'roll'), ...angles(draft, 'quaternionX')].filter((column) => {
    const values = known(draft.written(column));
    const turns = quantile(values, 0.95) - quantile(values, 0.05) > LEAST_TURN_DEG.euler || median(values) > 180;
    return /(eul|euler|orientation) x$/.test(column.words) && turns && values.every((value) => value >= 0);
  });
}

function repeatsCourse(anglesDeg: number[], coursesDeg: number[], withinDeg: number): boolean {
  const { offsetDeg, misfitDeg } = offsetFromCourses(anglesDeg, coursesDeg);
  return Math.abs(offsetDeg) + misfitDeg < withinDeg;
}

function guessCourseCalledHeading(draft: Draft, yardstick: Yardstick): void {
  const column = bestCourse(draft, angles(draft, 'heading'), yardstick);
  if (!column || !draft.assign('course', column) || draft.has('heading') || angles(draft, 'compassHeading').length > 0)
    return;
  const [scale] = fitCourseColumn(draft, column, yardstick).units;
  const offsetDeg = steadyErrorDeg(yardstick.errorsDeg(draft.values('course', scale)));
  const besideSpeed = draft.has('speed');
  const isCompass = besideSpeed
    ? offsetDeg > COURSE_LIKE_DEG.besideSpeed
    : !(offsetDeg < COURSE_LIKE_DEG.alone) || draft.numeric('pitch');
  if (isCompass) draft.drop('course');
  const hasOtherCompass = angles(draft, 'yaw').length > 0 && offsetDeg < COURSE_LIKE_DEG.alone;
  if (isCompass ? !besideSpeed : hasOtherCompass) return;
  const named = { column: column.name };
  const asCourse = { label: 'GNSS course', mapping: { columns: { course: named, heading: null } } };
  const asHeading = { label: 'compass heading', mapping: { columns: { heading: named, course: null } } };
  const answers = isCompass ? [asHeading, asCourse] : [asCourse, asHeading];
  draft.questions.push({ question: `Is "${column.name}" the receiver's course or a compass heading?`, answers });
}

/** By sampled row. */
function statedCourses(draft: Draft): number[] {
  const fixes = draft.read(fixReader('', draft));
  return fixes.map((fix) => (!fix || fix.speedMps < LEAST_SPEED_MPS ? Number.NaN : fix.courseDeg));
}

function settleNorth(draft: Draft, coursesDeg: number[], yardstick: Yardstick): void {
  const heading = draft.columnOf('heading');
  if (!heading || draft.settings.headingReference) return;
  // The T of `Heading (T)` was taken for a unit.
  const saysTrue = /\b(true|hdt)\b/.test(heading.words) || heading.unit === 'T';
  draft.settings.headingReference = saysTrue ? 'true' : 'magnetic';
  if (saysTrue || /\b(mag\w*|hdm|[ck]ompass\w*)\b/.test(heading.words)) return;
  // An inertial system gives its attitude beside its own velocity, and finds north from the GNSS.
  const isInertial =
    draft.numeric('pitch') && draft.has('velocityEast', 'velocityX', 'gpsWeek') && !draft.numeric('fieldX');
  const headingsDeg = draft.values('heading');
  const offsetDeg = steadyErrorDeg(headingsDeg.map((headingDeg, row) => wrap180Deg(headingDeg - coursesDeg[row])));
  const hasTrueCourse =
    draft.survey.known?.sharesNorth && steadyErrorDeg(yardstick.errorsDeg(coursesDeg)) < COURSE_LIKE_DEG.alone;
  const isTrue = hasTrueCourse ? offsetDeg < TRUE_LIKE_DEG.boat : isInertial && offsetDeg < TRUE_LIKE_DEG.inertial;
  if (isTrue) draft.settings.headingReference = 'true';
  const norths = isTrue ? (['true', 'magnetic'] as const) : (['magnetic', 'true'] as const);
  const answers = norths.map((north) => ({ label: `from ${north} north`, mapping: { headingReference: north } }));
  const question = { question: `Is "${heading.name}" from magnetic or from true north?`, answers };
  const fit = offsetFromCourses(headingsDeg, coursesDeg);
  if (isInertial || hasTrueCourse || looksTrue(fit)) draft.questions.push(question);
  else if (Number.isNaN(fit.offsetDeg)) draft.northQuestion = question;
}

/** Stronger than the Earth's field in µT, and weaker than it in milligauss. */
const NO_FIELD_STRENGTHS = [100, 250];
/** A turn moves two components of a field alike, but of three angles only the heading. */
const LEAST_TURN_RATIO = 4;

/** Three numbers with no header, after a time or alone, are a field unless they behave as heading, pitch and roll do. */
export function guessUnnamedAngles(draft: Draft): void {
  const { columns, layout } = draft.survey;
  if (layout.titles.some(Boolean) || draft.mapped.size > 0 || draft.isGiven('heading')) return;
  const numeric = columns.filter((column) => column.numeric);
  const clock = numeric.length === 4 && isRising(known(draft.written(numeric[0]))) ? numeric[0] : undefined;
  const three = clock ? numeric.slice(1) : numeric;
  if (three.length !== 3 || !areAngles(three.map((column) => known(draft.written(column))))) return;
  draft.assign('time', clock);
  draft.assign('heading', three[0], 'deg');
  const named = ({ name }: Column): { column: string } => ({ column: name });
  const [fieldX, fieldY, fieldZ] = three.map(named);
  const time = clock && { time: named(clock) };
  draft.questions.push({
    question: `Are ${three.map(({ name }) => `"${name}"`).join(', ')} the angles heading, pitch and roll, or a magnetic field?`,
    answers: [
      { label: 'angles', mapping: { columns: { ...time, heading: fieldX } } },
      { label: 'a field', mapping: { columns: { ...time, heading: null, fieldX, fieldY, fieldZ } } },
    ],
  });
}

function isRising(values: number[]): boolean {
  return values.every((value, i) => !(value < values[i - 1])) && values[0] < (values.at(-1) ?? Number.NaN);
}

function areAngles([first, second, third]: number[][]): boolean {
  const inRange = largestSize(first) <= 360 && Math.max(largestSize(second), largestSize(third)) <= 180;
  // Whole numbers are a magnetometer's counts.
  if (!inRange || first.every(Number.isInteger) || first.some((value) => value < -180)) return false;
  const [turn, ...tilts] = [first, second, third].map((values) => quantile(values, 0.95) - quantile(values, 0.05));
  if (turn > LEAST_TURN_DEG.unnamed) return turn > LEAST_TURN_RATIO * Math.max(...tilts);
  const [size, ...others] = [first, second, third].map((values) => Math.abs(median(values)));
  // Nearly everywhere the vertical part of a field is a large one, and it comes last.
  const level = Math.max(...others) < size / LEAST_TURN_RATIO;
  return level && (size > NO_FIELD_STRENGTHS[1] ? others[1] < size / 10 : size > NO_FIELD_STRENGTHS[0]);
}
