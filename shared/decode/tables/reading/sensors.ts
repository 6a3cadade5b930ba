import type { Vector3 } from '../../../math/rotations.ts';
import { downFromEuler, eulerOf, rotationFromQuaternion } from '../../../math/rotations.ts';
import { wrap360Deg } from '../../../math/series/angles.ts';
import { FIELD_UNITS } from '../../../model/field-units.ts';
import {
  blankCompassSample,
  blankInertialSample,
  type CompassSample,
  type CompassSource,
  type InertialSample,
  type InertialSource,
} from '../../../model/sink.ts';
import { type Sense, toHeadingDeg } from '../../units/direction.ts';
import type { Survey } from '../layout/survey.ts';
import {
  ACCELERATION,
  type CellReader,
  FIELD,
  GRAVITY,
  type MappedColumns,
  QUATERNION,
  RATE,
  readerOf,
  vectorReader,
} from './column-readers.ts';
import type { TablePlan } from './table-plan.ts';

/** The way down at a time, from another table of the same logger. */
export type TiltSource = (hostS: number) => Vector3;

function hasQuaternionHeading({ mapped, mapping }: TablePlan): boolean {
  return mapped.has('quaternionW') && !mapped.has('heading') && mapping.columns?.heading !== null;
}

export function hasCompassColumns(plan: TablePlan): boolean {
  return plan.mapped.has('heading') || plan.mapped.has('fieldX') || hasQuaternionHeading(plan);
}

export function compassReader(
  plan: TablePlan,
  tilt: TiltSource | undefined,
): (cells: string[], hostS: number) => CompassSample {
  const { mapped, survey, mapping } = plan;
  const sense = senseOfFrame(mapped.get('quaternionW')?.unit);
  const readAs = hasQuaternionHeading(plan) && sense !== 'clockwise' ? 'enu' : 'clockwise';
  const source: CompassSource = {
    name: plan.name,
    headingReference: mapping.headingReference ?? 'magnetic',
    fieldUnit: mapped.get('fieldX')?.unit === 'counts' ? 'counts' : 'uT',
    loggedUnit: FIELD_UNITS.find((unit) => unit === mapped.get('fieldX')?.unit),
    axes: mapping.axes ?? null,
    ...(plan.assumed && { assumed: { ...plan.assumed, readAs } }),
  };
  const readQuaternion = vectorReader(QUATERNION, mapped, survey);
  const readHeading: CellReader = hasQuaternionHeading(plan)
    ? (cells) => wrap360Deg(toHeadingDeg(quaternionYawDeg(readQuaternion(cells)), sense))
    : readerOf('heading', mapped.get('heading'), survey);
  const readVariation = readerOf('variation', mapped.get('variation'), survey);
  const readField = vectorReader(FIELD, mapped, survey);
  const readDown = attitudeReader(mapped, survey);
  const mounting = meanDown(mapped, survey);
  return (cells, hostS) => {
    const sample = blankCompassSample(source, hostS);
    sample.headingDeg = readHeading(cells);
    sample.variationDeg = readVariation(cells);
    const field = readField(cells);
    if (Number.isNaN(field[0] + field[1])) return sample;
    [sample.fieldX, sample.fieldY] = field;
    sample.fieldZ = mapped.has('fieldZ') ? field[2] : 0;
    const down = readDown?.(cells) ?? mounting ?? tilt?.(hostS);
    if (down) [sample.downX, sample.downY, sample.downZ] = down;
    return sample;
  };
}

export function hasInertialColumns({ mapped }: TablePlan): boolean {
  return mapped.has('rateZ') || mapped.has('accelerationX');
}

/** The reader gives undefined for a row with neither a rate nor an acceleration. */
export function inertialReader(
  { mapped, survey, mapping }: TablePlan,
  name: string,
): (cells: string[], hostS: number) => InertialSample | undefined {
  const readRate = vectorReader(RATE, mapped, survey);
  const readAcceleration = vectorReader(ACCELERATION, mapped, survey);
  const mps2PerUnit = gravityScale(meanVector(survey.rows.map(readAcceleration)));
  const scale = (mps2PerUnit ?? 1) * (mapped.get('accelerationX')?.unit === 'down' ? -1 : 1);
  const source: InertialSource = {
    name,
    rateUnit: (mapped.get('rateZ')?.unit ?? 'raw') === 'raw' ? 'unknown' : 'deg/s',
    accelerationUnit: mps2PerUnit ? 'm/s2' : 'unknown',
    axes: mapping.axes ?? null,
  };
  return (cells, hostS) => {
    const [rate, [x, y, z]] = [readRate(cells), readAcceleration(cells)];
    if (Number.isNaN(rate[2]) && Number.isNaN(z)) return undefined;
    const sample = blankInertialSample(source, hostS);
    [sample.rateX, sample.rateY, sample.rateZ] = rate;
    [sample.accelerationX, sample.accelerationY, sample.accelerationZ] = [x * scale, y * scale, z * scale];
    return sample;
  };
}

const GRAVITY_MPS2 = 9.80665;
/** m/s², g and milli-g. */
const MPS2_PER_UNIT = [1, GRAVITY_MPS2, GRAVITY_MPS2 / 1000];
const GRAVITY_TOLERANCE = 0.15;

/** Gives the unit vector towards the ground in the sensor's axes, of NaNs if the row has none. */
export type DownReader = (cells: string[]) => Vector3;

/** From a gravity vector or an attitude. Undefined if the table has neither. */
export function attitudeReader(mapped: MappedColumns, survey: Survey): DownReader | undefined {
  if (mapped.has('gravityX')) {
    const read = vectorReader(GRAVITY, mapped, survey);
    const sign = mapped.get('gravityX')?.unit === 'down' ? 1 : -1;
    return (cells) => unitVector(read(cells), sign);
  }
  if (mapped.has('quaternionW')) {
    const read = vectorReader(QUATERNION, mapped, survey);
    const sign = mapped.get('quaternionW')?.unit === 'ned' ? 1 : -1;
    return (cells) => unitVector(rotationFromQuaternion(read(cells))[2], sign);
  }
  if (!mapped.has('roll') || !mapped.has('pitch')) return undefined;
  const read = vectorReader(['roll', 'pitch'], mapped, survey);
  const sign = mapped.get('roll')?.unit?.startsWith('enu-') ? -1 : 1;
  return (cells) => unitVector(downFromEuler(...(read(cells) as [number, number])), sign);
}

/** An accelerometer in a turn does not show gravity, but its mean over a drive shows how the sensor is mounted. */
export function meanDown(mapped: MappedColumns, survey: Survey): Vector3 | undefined {
  if (!mapped.has('accelerationX')) return undefined;
  const sign = mapped.get('accelerationX')?.unit === 'down' ? 1 : -1;
  return unitVector(meanVector(survey.rows.map(vectorReader(ACCELERATION, mapped, survey))), sign);
}

export function meanVector(vectors: number[][]): Vector3 {
  const known = vectors.filter(([x, y, z]) => !Number.isNaN(x + y + z));
  const mean = (axis: number): number => known.reduce((sum, vector) => sum + vector[axis], 0) / known.length;
  return [mean(0), mean(1), mean(2)];
}

/** How many m/s² one unit of an accelerometer is, by its mean. Undefined if that is no gravity in a usual unit. */
export function gravityScale(mean: Vector3): number | undefined {
  const size = Math.hypot(...mean);
  return MPS2_PER_UNIT.find((scale) => Math.abs((size * scale) / GRAVITY_MPS2 - 1) < GRAVITY_TOLERANCE);
}

function unitVector([x, y, z]: number[], sign: number): Vector3 {
  const scale = sign / Math.sqrt(x * x + y * y + z * z);
  return [x * scale, y * scale, z * scale];
}

/** The turn of the sensor's x axis about the world's z axis. NaN for a quaternion of zeros. */
export function quaternionYawDeg(quaternion: number[]): number {
  return eulerOf(rotationFromQuaternion(quaternion))[2];
}

export function senseOfFrame(frame = 'enu'): Sense {
  return frame === 'ned' ? 'clockwise' : (frame as Sense);
}
