import {
  downFromEuler,
  eulerOf,
  norm,
  rotationFromQuaternion,
  times,
  type Vector3,
  vectorOf,
} from '../../../math/rotations.ts';
import { wrap360Deg } from '../../../math/series/angles.ts';
import { mean } from '../../../math/statistics/samples.ts';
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
import { ACCELERATION, FIELD, GRAVITY, QUATERNION, type Quantity, RATE } from '../mapping/quantities.ts';
import { type CellReader, type MappedTable, readerOf, vectorReader } from './column-readers.ts';
import type { TablePlan } from './table-plan.ts';

/** The way down at a time, from another table of the same logger. */
export type TiltSource = (hostS: number) => Vector3;

function hasQuaternionHeading({ mapped, mapping }: TablePlan): boolean {
  return mapped.has('quaternionW') && !mapped.has('heading') && mapping.columns?.heading !== null;
}

export function hasCompassColumns(plan: TablePlan): boolean {
  return plan.mapped.has('heading') || plan.mapped.has('fieldX') || hasQuaternionHeading(plan);
}

type SampleReader<Sample> = (cells: string[], hostS: number) => Sample;

export function compassReader(plan: TablePlan, tilt: TiltSource | undefined): SampleReader<CompassSample> {
  const { mapped, mapping } = plan;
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
  const readYaw = quaternionYawReader(plan);
  const readHeading: CellReader = hasQuaternionHeading(plan)
    ? (cells) => wrap360Deg(toHeadingDeg(readYaw(cells), sense))
    : readerOf('heading', plan);
  const [readVariation, readField] = [readerOf('variation', plan), vectorReader(FIELD, plan)];
  const [readDown, mounting] = [attitudeReader(plan), meanDown(plan)];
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

/** The reader gives undefined for a row with neither a rate nor an acceleration. */
export function inertialReader(plan: TablePlan, name: string): SampleReader<InertialSample | undefined> {
  const { mapped, survey, mapping } = plan;
  const [readRate, readAcceleration] = [vectorReader(RATE, plan), vectorReader(ACCELERATION, plan)];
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

/**
 * From a gravity vector or an attitude: the unit vector towards the ground in the sensor's axes, of NaNs if a row has
 * none. Undefined if the table has neither.
 */
export function attitudeReader(table: MappedTable): ((cells: string[]) => Vector3) | undefined {
  const { mapped } = table;
  const unitOf = (quantity: Quantity): string => mapped.get(quantity)?.unit ?? '';
  const [gravity, quaternion] = [vectorReader(GRAVITY, table), vectorReader(QUATERNION, table)];
  const [roll, pitch] = [readerOf('roll', table), readerOf('pitch', table)];
  if (mapped.has('gravityX')) return (cells) => downwards(gravity(cells), unitOf('gravityX') === 'down');
  if (mapped.has('quaternionW'))
    return (cells) => downwards(rotationFromQuaternion(quaternion(cells))[2], unitOf('quaternionW') === 'ned');
  if (!mapped.has('roll') || !mapped.has('pitch')) return undefined;
  return (cells) => downwards(downFromEuler(roll(cells), pitch(cells)), !unitOf('roll').startsWith('enu-'));
}

/** An accelerometer in a turn does not show gravity, but its mean over a drive shows how the sensor is mounted. */
export function meanDown(table: MappedTable): Vector3 | undefined {
  const first = table.mapped.get('accelerationX');
  const read = vectorReader(ACCELERATION, table);
  return first && downwards(meanVector(table.survey.rows.map(read)), first.unit === 'down');
}

export function meanVector(vectors: number[][]): Vector3 {
  const known = vectors.filter(([x, y, z]) => !Number.isNaN(x + y + z));
  return vectorOf((axis) => mean(known.map((vector) => vector[axis])));
}

/** How many m/s² one unit of an accelerometer is, by its mean. Undefined if that is no gravity in a usual unit. */
export function gravityScale(average: number[]): number | undefined {
  const size = Math.hypot(...average);
  return MPS2_PER_UNIT.find((scale) => Math.abs((size * scale) / GRAVITY_MPS2 - 1) < GRAVITY_TOLERANCE);
}

function downwards(vertical: number[], pointsDown: boolean): Vector3 {
  return times(vertical, (pointsDown ? 1 : -1) / norm(vertical));
}

/** The turn of the sensor's x axis about the world's z axis. NaN for a quaternion of zeros. */
export function quaternionYawReader(table: MappedTable): CellReader {
  const read = vectorReader(QUATERNION, table);
  return (cells) => eulerOf(rotationFromQuaternion(read(cells)))[2];
}

export function senseOfFrame(frame = 'enu'): Sense {
  return frame === 'ned' ? 'clockwise' : (frame as Sense);
}
