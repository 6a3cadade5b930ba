import type { Vector3 } from '../../../gnss/geodesy.ts';
import { downFromEuler, eulerOf, rotationFromQuaternion } from '../../../math/rotations.ts';
import type { Sense } from '../../units/direction.ts';
import type { Survey } from '../layout/survey.ts';
import { ACCELERATION, GRAVITY, type MappedColumns, QUATERNION, vectorReader } from './column-readers.ts';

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
