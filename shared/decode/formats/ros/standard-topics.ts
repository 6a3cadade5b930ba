import { dot, times } from '../../../math/rotations.ts';
import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/samples.ts';
import { MICROTESLA_PER_UNIT } from '../../../model/field-units.ts';
import { type CompassSource, FIX_QUALITY, type Fix } from '../../../model/sink.ts';
import { FLAGGED } from '../../protocols/compass/compass-sentence.ts';
import { type Attitude, Leveller, quaternionAttitude } from '../log/attitude.ts';
import { joinVelocities, type TimedVelocity } from '../log/joined-velocity.ts';
import { fieldSource, headingSource, inertialSource, type LogRecords } from '../log/log-records.ts';
import type { Fields } from '../log/scalars.ts';
import { shortName } from './definitions.ts';
import { rowsOf, type Topic } from './topic.ts';

type PartKind = 'fix' | 'velocity' | 'imu' | 'field';

/** A message of a standard type: a whole topic, or a field of a custom message. */
export interface Part {
  kind: PartKind;
  name: string;
  topic: Topic;
  /** What its columns' names begin with. */
  prefix: string;
  /** The `frame_id` in its first header. */
  frame: string;
  samples(): Generator<{ timeS: number; fields: Fields }>;
}

/** With columns that it must have, since a package may have its own type of the same name. */
const KINDS = new Map<string, [kind: PartKind, ...columns: string[]]>([
  ['NavSatFix', ['fix', 'status.status', 'latitude']],
  ['GPSFix', ['fix', 'status.status', 'latitude']],
  ['Imu', ['imu', 'orientation.w', 'angular_velocity.z']],
  ['MagneticField', ['field', 'magnetic_field.x']],
]);

/** A twist or a vector could be anything, so only its topic's name says that it is a receiver's or a magnetometer's. */
function kindByName({ name, type }: Topic): PartKind | undefined {
  if (shortName(type) === 'Vector3Stamped') return /(^|[/_])mag/i.test(name) ? 'field' : undefined;
  const isReceivers = /(^|\/)vel$|gps|gnss|fix|navsat|ublox/i.test(name) && !/body|wheel|odom|ecef|ned/i.test(name);
  return /^Twist/.test(shortName(type)) && isReceivers ? 'velocity' : undefined;
}

export function standardParts(topic: Topic): Part[] {
  const { layout } = topic;
  if (!layout || !topic.store) return [];
  const partOf = (kind: PartKind, prefix: string): Part => ({
    kind,
    name: prefix ? `${topic.name}.${prefix.slice(0, -1)}` : topic.name,
    topic,
    prefix,
    frame: String(rowsOf(topic).next().value?.values[layout.columns.indexOf(`${prefix}header.frame_id`)] ?? ''),
    *samples() {
      const own = [...layout.columns.entries()].filter(([, column]) => column.startsWith(prefix));
      const indices = new Map(own.map(([index, column]) => [column.slice(prefix.length), index]));
      for (const { timeS, values } of rowsOf(topic))
        yield { timeS, fields: (name) => Number(values[indices.get(name) ?? -1]) };
    },
  });
  const named = kindByName(topic);
  if (named) return [partOf(named, '')];
  return [{ type: shortName(topic.type), prefix: '' }, ...layout.parts].flatMap(({ type, prefix }) => {
    const [kind, ...columns] = KINDS.get(type) ?? [];
    return kind && columns.every((name) => layout.columns.includes(prefix + name)) ? [partOf(kind, prefix)] : [];
  });
}

/** The one whose name begins most like this part's, as the topics of one driver do. */
function closestTo({ name }: Part, others: Part[]): Part | undefined {
  const shared = (other: Part): number => [...`${name}\0`].findIndex((letter, i) => letter !== other.name[i]);
  return others.toSorted((a, b) => shared(b) - shared(a))[0];
}

function vectorAt(fields: Fields, name: string, axes = 'xyz'): number[] {
  return [...axes].map((axis) => fields(`${name}.${axis}`));
}

/** What robot_localization and MAVROS publish beside the receiver's own fixes. */
const FUSED = /filtered|fused|global_position\/global/;

/** sensor_msgs/NavSatFix and gps_msgs/GPSFix. A velocity is east, north and up, as REP 103 has it. */
export function readReceivers(parts: Part[], records: LogRecords): void {
  const receivers = parts.filter(({ kind }) => kind === 'fix');
  const measured = receivers.filter(({ name }) => !FUSED.test(name));
  for (const receiver of receivers) {
    const fixes = fixesOf(receiver, records);
    const own = parts.filter((part) => part.kind === 'velocity' && closestTo(part, measured) === receiver);
    const velocity = closestTo(receiver, own);
    if (velocity && fixes.every(({ speedMps }) => Number.isNaN(speedMps)))
      joinVelocities(fixes, velocitiesOf(velocity));
    for (const fix of fixes) records.fix(fix);
  }
}

function fixesOf({ name, samples }: Part, records: LogRecords): Fix[] {
  return Array.from(samples(), ({ timeS, fields }) => {
    const fix = records.newFix(name, timeS);
    const status = fields('status.status');
    fix.secondary = FUSED.test(name);
    [fix.latDeg, fix.lonDeg, fix.heightM] = ['latitude', 'longitude', 'altitude'].map(fields);
    // Drivers use the status for ground-based augmentation for DGPS and for RTK alike, and −2 is one never set.
    fix.quality = status > 0 ? FIX_QUALITY.differential : FIX_QUALITY.single;
    if (status === -1 || Number.isNaN(fix.latDeg + fix.lonDeg)) fix.quality = FIX_QUALITY.none;
    if (fields('position_covariance_type') > 0)
      fix.sigmaPositionM = Math.sqrt(fields('position_covariance[0]')) || Number.NaN;
    [fix.speedMps, fix.courseDeg, fix.vuMps] = ['speed', 'track', 'climb'].map(fields);
    fix.satellites = fields('status.satellites_used') || Number.NaN;
    return fix;
  });
}

function velocitiesOf({ topic, samples }: Part): TimedVelocity[] {
  const name = topic.layout?.columns.includes('twist.linear.x') ? 'twist.linear' : 'twist.twist.linear';
  return Array.from(samples(), ({ timeS, fields }) => {
    const [eastMps, northMps, upMps] = vectorAt(fields, name);
    const variance = (fields('twist.covariance[0]') + fields('twist.covariance[7]')) / 2;
    const [speedMps, sigmaMps] = [Math.hypot(eastMps, northMps), Math.sqrt(variance) || Number.NaN];
    return { hostS: timeS, speedMps, eastMps, northMps, upMps: upMps || Number.NaN, sigmaMps };
  });
}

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
  const mayBeNed = isOriented && !imu.frame.endsWith('_ned') && seesGravityBelow(imu);
  const otherWay = mayBeNed && { ...source, name: `${name} as NED`, secondary: true };
  if (otherWay) {
    records.sink.warn(
      `The orientation of ${name} is upside down against its accelerometer, so its driver may publish north-east-down ` +
        `and not the east-north-up of ROS. If the heading comes out mirrored, choose "${otherWay.name}" (--compass NAME).`,
    );
  }
  for (const { timeS, fields } of imu.samples()) {
    const given = (what: string): number[] =>
      times(vectorAt(fields, what), fields(`${what}_covariance[0]`) === -1 ? Number.NaN : 1);
    records.inertial(inertial, timeS, times(given('angular_velocity'), DEG_PER_RAD), given('linear_acceleration'));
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
  const source = fieldSource(part.name, unit, { forward: '+x', down: part.frame.endsWith('_ned') ? '+z' : '-z' });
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
    records.field(source, timeS, vectorAt(fields, name), leveller);
  }
  levelUpTo(next?.timeS ?? 0);
  leveller.flush();
}
