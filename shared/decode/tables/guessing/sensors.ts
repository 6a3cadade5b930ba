import { dot } from '../../../math/rotations.ts';
import { mean, median, quantile } from '../../../math/statistics/samples.ts';
import { possibleSenses } from '../../units/direction.ts';
import type { Meaning } from '../layout/header-rules.ts';
import { ACCELERATION, FIELD, GRAVITY, QUATERNION, type Quantity, RATE } from '../mapping/quantities.ts';
import {
  attitudeReader,
  gravityScale,
  meanDown,
  meanVector,
  quaternionYawReader,
  senseOfFrame,
} from '../reading/sensors.ts';
import { type Draft, known, largestSize, lengthsOf } from './draft.ts';
import { BARE, bareSize } from './position.ts';

/** The Earth's field is 22 to 67 µT, and a vehicle's iron may add a few times that. */
const FIELD_UNITS_BY_SIZE: [largest: number, unit: string][] = [
  [0.002, 'T'],
  [0.1, 'mT'],
  [5, 'gauss'],
  [280, 'uT'],
  [5000, 'mgauss'],
  [Number.POSITIVE_INFINITY, 'nT'],
];
/** The cosine of about 25°. */
const LEAST_AGREEMENT = 0.9;
const FRAME_NAMES: Record<string, string> = { enu: 'east-north-up', ned: 'north-east-down', nwu: 'north-west-up' };
const OTHER_SENSORS = /gyro|accel|grav|orient|rotation|position|pose/i;

/** The magnetic field, and what tells its tilt. */
export function guessSensors(draft: Draft, fileName: string, coursesDeg: number[]): void {
  if (!draft.assignAll(FIELD)) draft.assignAll(FIELD.slice(0, 2));
  draft.assignAll(GRAVITY);
  guessAcceleration(draft);
  if (!draft.has('fieldX', 'gravityX', 'accelerationX', 'rateZ')) guessBareVector(draft, fileName);
  settleField(draft);
  settleGravity(draft);
  // A phone has one convention for its gravity and its accelerometer.
  const isPhones = /grav/.test(draft.columnOf('gravityX')?.words ?? '');
  draft.assume(ACCELERATION, (isPhones && draft.unitOf('gravityX')) || 'up');
  // An attitude beside Earth-fixed coordinates leads to those axes, and not to the local ones.
  if (!draft.has('gravityX', 'ecefX')) guessAttitude(draft);
  settleAttitude(draft, coursesDeg);
  const mayLevelField = (draft.has('fieldX') || !draft.has('latitude', 'speed')) && !draft.has('heading');
  if (!attitudeReader(draft) && mayLevelField && draft.has('accelerationX') && !draft.isGiven('accelerationX')) {
    const names = draft.namesOf(ACCELERATION);
    draft.notes.push(`${names}: their mean is taken to point up, and gives the tilt of the field sensor.`);
  }
}

/** Phones log the acceleration both with gravity and without. */
function guessAcceleration(draft: Draft): void {
  if (draft.isGiven(...ACCELERATION)) {
    if (isGravitySized(draft, ACCELERATION)) draft.assignAll(ACCELERATION);
    return;
  }
  const [xs, ys, zs] = ACCELERATION.map((meaning) => draft.numerics(meaning));
  const found = xs
    .map((x, i) => [x, ys[i], zs[i]])
    .find((columns) => gravityScale(columns.map((column) => mean(draft.written(column)))));
  for (const [axis, column] of found?.entries() ?? []) draft.assign(ACCELERATION[axis], column);
}

function isGravitySized(draft: Draft, meanings: readonly Meaning[]): boolean {
  const [xs, ys, zs] = meanings.map((meaning) => draft.written(meaning));
  return gravityScale(meanVector(xs.map((x, row) => [x, ys[row], zs[row]]))) !== undefined;
}

/** Phone loggers write one file for each sensor, all with the headers x, y and z. */
function guessBareVector(draft: Draft, fileName: string): void {
  if (draft.numeric('bareW') || !BARE.every((meaning) => draft.numeric(meaning))) return;
  const unit = draft.numeric('bareX')?.unit;
  const size = bareSize(draft);
  const namedAsField =
    /mag|compass/i.test(fileName) || /T$/.test(unit ?? '') || (unit === 'gauss' && !isGravitySized(draft, BARE));
  if (!namedAsField && (/accel|grav/i.test(fileName) || Math.abs(size - 9.81) < 1) && isGravitySized(draft, BARE)) {
    draft.assignAll(/grav/i.test(fileName) ? GRAVITY : ACCELERATION, BARE);
  } else if (namedAsField || (!unit && !OTHER_SENSORS.test(fileName) && !draft.has('latitude', 'speed', 'heading'))) {
    if (draft.assignAll(FIELD, BARE) && !namedAsField)
      draft.notes.push(`${draft.namesOf(FIELD)}: taken as the magnetic field.`);
  }
}

function settleField(draft: Draft): void {
  const parts = FIELD.filter((quantity) => draft.has(quantity));
  if (parts.length === 0) return;
  if (/forward|fwd/.test(draft.columnOf('fieldX')?.words ?? '')) draft.settings.axes ??= { forward: '+x', down: '+z' };
  draft.assume(parts, draft.unitOf(...parts));
  if (draft.lackingUnit(...parts).length === 0) return;
  const components = parts.map((part) => draft.values(part));
  const size = median(lengthsOf(components));
  const unit = FIELD_UNITS_BY_SIZE.find(([largest]) => size < largest)?.[1];
  const counted = !unit || (unit !== 'nT' && components.every((values) => known(values).every(Number.isInteger)));
  draft.settle(parts, counted ? 'counts' : unit, 'by their size');
}

function settleGravity(draft: Draft): void {
  const open = draft.lackingUnit(...GRAVITY);
  if (open.length === 0) return;
  const inG = median(lengthsOf(GRAVITY.map((part) => draft.values(part)))) < 2;
  if (/^down/.test(draft.columnOf('gravityX')?.words ?? '')) draft.setUnit(open, 'down');
  else if (inG) draft.ask(open, ['down', 'up'], 'iOS points gravity down, and Android up.');
  else if (draft.columnOf('gravityX')?.meaning === 'bareX')
    draft.ask(open, ['up', 'down'], 'Android points gravity up, and iOS down.');
  else draft.settle(open, 'up', 'as Android has it');
}

function guessAttitude(draft: Draft): void {
  if (draft.isGiven('roll', 'pitch') && draft.has('roll', 'pitch')) return;
  const found =
    draft.assignAll(QUATERNION) ||
    draft.assignAll(QUATERNION, ['quaternion0', 'quaternion1', 'quaternion2', 'quaternion3']) ||
    draft.assignAll(QUATERNION, ['bareW', ...BARE]);
  // A sensor with no attitude of its own leaves the quaternion at zero or at the identity.
  if (found && largestSize(draft.values('quaternionZ')) === 0) draft.drop(...QUATERNION);
  if (!draft.has('quaternionW') && (draft.has('fieldX') || !draft.has('latitude', 'speed')))
    draft.assignAll(['roll', 'pitch']);
}

function settleAttitude(draft: Draft, coursesDeg: number[]): void {
  const parts: Quantity[] = draft.has('quaternionW') ? [...QUATERNION] : draft.has('roll') ? ['roll', 'pitch'] : [];
  if (parts.length === 0 || (draft.isGiven(...parts) && draft.lackingUnit(...parts).length === 0)) return;
  const stated = draft.columnOf(parts[0])?.unit;
  if (draft.survey.known && stated) {
    draft.setUnit(parts, parts.length === 2 ? `enu-${stated}` : stated);
    return;
  }
  const givesHeading = draft.has('quaternionW') && !draft.has('heading');
  const all = draft.has('quaternionW') ? quaternionFrames(draft) : tiltUnits(draft);
  const down = meanDown(draft);
  const level = all.filter((unit) => {
    draft.setUnit(parts, unit);
    const read = attitudeReader(draft);
    return !down || !read || dot(down, meanVector(draft.survey.rows.map(read))) > LEAST_AGREEMENT;
  });
  const senses = givesHeading ? possibleSenses(draft.read(quaternionYawReader(draft)), coursesDeg) : [];
  const turning = level.filter((unit) => senses.includes(senseOfFrame(unit)));
  const units = turning.length > 0 ? turning : level;
  if (units.length === 0 && !draft.isGiven(...parts)) draft.drop(...parts);
  else if (turning.length === 1 && level.length > 1)
    draft.settle(parts, units[0], `as the track follows ${FRAME_NAMES[units[0]]}`);
  else if (down && units.length > 0 && (units.length === 1 || !givesHeading || draft.has('fieldX')))
    draft.settle(parts, units[0], 'which agrees with the acceleration');
  else if (draft.has('fieldX') || !draft.has('heading')) {
    draft.ask(parts, units.length > 0 ? units : all);
    if (givesHeading && !draft.has('fieldX')) draft.senseQuestion = draft.questions.at(-1);
  } else draft.setUnit(parts, all[0]);
}

/** PX4 and ArduPilot number the parts; ROS and phones letter them. Madgwick's filters lead to north, west and up. */
function quaternionFrames(draft: Draft): string[] {
  const { meaning, words = '' } = draft.columnOf('quaternionW') ?? {};
  // ROS prescribes east, north and up, so a quarter turn there is the mounting's.
  if (/orientation w$/.test(words)) return ['enu', 'ned'];
  return meaning === 'quaternion0' ? ['ned', 'enu', 'nwu'] : ['enu', 'ned', 'nwu'];
}

function tiltUnits(draft: Draft): string[] {
  const headingUnit = draft.unitOf('heading') ?? '';
  const parts = ['roll', 'pitch'] as const;
  const inDegrees =
    parts.some((part) => largestSize(draft.written(draft.columnOf(part))) > Math.PI) || headingUnit.endsWith('deg');
  const stated = draft.columnOf('roll')?.unit;
  const scale = stated === 'deg' || stated === 'rad' ? stated : inDegrees ? 'deg' : 'rad';
  return /^(enu|nwu)-/.test(headingUnit) ? [`enu-${scale}`, scale] : [scale, `enu-${scale}`];
}

/** No vehicle turns this fast in radians a second, and nearly every drive has a turn that is faster in degrees. */
const FASTEST_RAD_PER_S = 5;

/** The gyro. Its unit is checked later against the turns of the drive. */
export function guessInertial(draft: Draft, fileName: string): void {
  // gx, gy and gz are as often gravity.
  if (/^g ?x$/.test(draft.numeric('rateX')?.words ?? '') && isGravitySized(draft, RATE)) return;
  if (!draft.assignAll(RATE) && !(/gyro/i.test(fileName) && draft.assignAll(RATE, BARE))) draft.take('rateZ');
  const column = draft.columnOf('rateZ');
  if (!column) return;
  // ROS has everything in radians, and PX4 writes gyro_rad.
  const inRadians = column.unit === 'rad' || /\bangular velocity [xyz]$/.test(column.words);
  const stated = draft.unitOf('rateZ') ?? (column.unit === 'deg' ? 'deg/s' : inRadians ? 'rad/s' : undefined);
  const open = draft.lackingUnit(...RATE);
  const rates = open.flatMap((quantity) => known(draft.values(quantity)));
  if (stated || rates.every(Number.isInteger)) draft.setUnit(open, stated ?? 'raw');
  else
    draft.settle(open, quantile(rates.map(Math.abs), 0.999) < FASTEST_RAD_PER_S ? 'rad/s' : 'deg/s', 'by their size');
}
