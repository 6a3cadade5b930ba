import { dot } from '../../../gnss/geodesy.ts';
import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { MICROTESLA_PER_UNIT } from '../../../model/field-units.ts';
import type { CompassSource, SensorAxes } from '../../../model/sink.ts';
import { FLAGGED } from '../../protocols/compass/compass-sentence.ts';
import { type Attitude, Leveller, quaternionAttitude } from '../log/attitude.ts';
import {
  FORWARD_RIGHT_DOWN,
  fieldSource,
  headingSource,
  inertialSource,
  type LogRecords,
  scaled,
} from '../log/log-records.ts';
import type { Fields } from '../log/scalars.ts';
import { closestTo, type Part, vectorAt } from './standard-parts.ts';

const FORWARD_LEFT_UP: SensorAxes = { forward: '+x', down: '-z' };
/** The u-blox driver's variance for an angle that it does not have. */
const INVALID_VARIANCE = 1000;
const SAMPLES_EXAMINED = 500;
/** The message asks for tesla, but drivers also publish gauss, microtesla, milligauss and nanotesla. */
const PUBLISHED_UNITS = ['T', 'gauss', 'uT', 'mgauss', 'nT'] as const;
/** The Earth's field, with room for iron nearby. No strength fits two of the units. */
const STRENGTHS_UT = { least: 15, most: 150 };

/** sensor_msgs/Imu and MagneticField, by REP 145: the world is east, north and up, from magnetic north. */
export function readImus(parts: Part[], records: LogRecords): void {
  const imus = parts.filter(({ kind }) => kind === 'imu');
  const oriented = imus.filter(hasOrientation);
  for (const imu of imus) readImu(imu, oriented.includes(imu), records);
  const levelling = oriented.filter((imu) => !isTwoAntennas(imu));
  for (const part of parts) if (part.kind === 'field') readField(part, closestTo(part, levelling), records);
}

/** The u-blox driver publishes the heading of a moving base as an IMU's orientation. */
function isTwoAntennas({ name }: Part): boolean {
  return /nav_?heading/i.test(name);
}

/** MAVROS passes on the autopilot's attitude, which has the declination applied. */
function sourceOf(imu: Part): CompassSource {
  if (isTwoAntennas(imu)) return headingSource(imu.name, 'true', 'dual-antenna');
  return /mavros/.test(imu.name) ? headingSource(imu.name, 'true', 'inertial') : headingSource(imu.name, 'magnetic');
}

/** A frame named such as `imu_link_ned` says that the world is north, east and down. */
function attitudeOf({ frame }: Part, fields: Fields, world?: 'ned'): Attitude | undefined {
  // That covariance is the message's way to say that it has no orientation.
  if (fields('orientation_covariance[0]') === -1) return undefined;
  return quaternionAttitude(vectorAt(fields, 'orientation', 'wxyz'), world ?? (frame.endsWith('_ned') ? 'ned' : 'enu'));
}

function firstOf({ samples }: Part, measure: (fields: Fields) => number): number[] {
  const values: number[] = [];
  for (const { fields } of samples()) {
    const value = measure(fields);
    if (!Number.isNaN(value) && values.push(value) === SAMPLES_EXAMINED) break;
  }
  return values;
}

/** Many drivers without an orientation leave it at some constant. */
function hasOrientation(imu: Part): boolean {
  let firstDeg: number | undefined;
  for (const { fields } of imu.samples()) {
    const headingDeg = attitudeOf(imu, fields)?.headingDeg;
    firstDeg ??= headingDeg;
    if (headingDeg !== undefined && headingDeg !== firstDeg) return true;
  }
  return false;
}

function readImu(imu: Part, isOriented: boolean, records: LogRecords): void {
  const { name } = imu;
  const inertial = inertialSource(name, null);
  const source = sourceOf(imu);
  const otherWay = isOriented &&
    !imu.frame.endsWith('_ned') &&
    seesGravityBelow(imu) && { ...source, name: `${name} as NED`, secondary: true };
  if (otherWay) {
    records.sink.warn(
      `The orientation of ${name} is upside down against its accelerometer, so its driver may publish north-east-down ` +
        `and not the east-north-up of ROS. If the heading comes out mirrored, choose "${otherWay.name}" (--compass NAME).`,
    );
  }
  for (const { timeS, fields } of imu.samples()) {
    const given = (what: string): number[] =>
      scaled(vectorAt(fields, what), fields(`${what}_covariance[0]`) === -1 ? Number.NaN : 1);
    records.inertial(inertial, timeS, scaled(given('angular_velocity'), DEG_PER_RAD), given('linear_acceleration'));
    if (isTwoAntennas(imu) && fields('orientation_covariance[8]') === INVALID_VARIANCE)
      records.sink.skipped(FLAGGED, 0, name);
    else if (isOriented) records.heading(source, timeS, attitudeOf(imu, fields)?.headingDeg ?? Number.NaN);
    if (otherWay) records.heading(otherWay, timeS, attitudeOf(imu, fields, 'ned')?.headingDeg ?? Number.NaN);
  }
}

/** An accelerometer at rest reads upwards. */
function seesGravityBelow(imu: Part): boolean {
  const downwardsMps2 = firstOf(imu, (fields) => {
    const down = attitudeOf(imu, fields)?.down;
    return down ? dot(down, vectorAt(fields, 'linear_acceleration')) : Number.NaN;
  });
  return median(downwardsMps2) > 5;
}

/** One driver's topics lie side by side. An autopilot's attitude is an estimator's, and no sensor's. */
function isOneSensor(field: Part, imu: Part): boolean {
  const folderOf = ({ name }: Part): string => name.replace(/[/.][^/.]*$/, '');
  const isBeside =
    [folderOf(imu), imu.name].includes(folderOf(field)) || (field.frame !== '' && field.frame === imu.frame);
  return isBeside && sourceOf(imu).headingReference === 'magnetic';
}

function readField(part: Part, imu: Part | undefined, records: LogRecords): void {
  const name = part.topic.layout?.columns.includes('vector.x') ? 'vector' : 'magnetic_field';
  const strength = median(firstOf(part, (fields) => Math.hypot(...vectorAt(fields, name)) || Number.NaN));
  const fits = (strengthUt: number): boolean => strengthUt >= STRENGTHS_UT.least && strengthUt < STRENGTHS_UT.most;
  const unit = PUBLISHED_UNITS.find((each) => fits(strength * MICROTESLA_PER_UNIT[each])) ?? 'counts';
  const source = fieldSource(part.name, part.frame.endsWith('_ned') ? FORWARD_RIGHT_DOWN : FORWARD_LEFT_UP, unit);
  if (imu && isOneSensor(part, imu)) Object.assign(source, { fieldOf: imu.name, secondary: true });
  const leveller = new Leveller(records.sink);
  const attitudes = imu?.samples();
  const world = imu && seesGravityBelow(imu) ? 'ned' : undefined;
  let next = attitudes?.next().value;
  const levelUpTo = (untilS: number): void => {
    for (; imu && next && next.timeS <= untilS; next = attitudes?.next().value) {
      const attitude = attitudeOf(imu, next.fields, world);
      if (attitude) leveller.attitude(next.timeS, attitude.down);
    }
  };
  for (const { timeS, fields } of part.samples()) {
    levelUpTo(timeS);
    records.field(source, timeS, scaled(vectorAt(fields, name), MICROTESLA_PER_UNIT[unit]), leveller);
  }
  levelUpTo(next?.timeS ?? 0);
  leveller.flush();
}
