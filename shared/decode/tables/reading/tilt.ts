import type { Vector3 } from '../../../gnss/geodesy.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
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
    return (cells) => {
      const [w, x, y, z] = read(cells);
      return unitVector([2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z], sign);
    };
  }
  if (!mapped.has('roll') || !mapped.has('pitch')) return undefined;
  const read = vectorReader(['roll', 'pitch'], mapped, survey);
  const sign = mapped.get('roll')?.unit?.startsWith('enu-') ? -1 : 1;
  return (cells) => {
    const [rollRad, pitchRad] = read(cells).map((angleDeg) => angleDeg * RAD_PER_DEG);
    const level = Math.cos(pitchRad);
    return unitVector([-Math.sin(pitchRad), Math.sin(rollRad) * level, Math.cos(rollRad) * level], sign);
  };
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

/** The heading of the sensor's x axis, in degrees clockwise from north, from an attitude quaternion. */
export function quaternionHeadingDeg([w, x, y, z]: number[], frame: string | undefined): number {
  if (w === 0 && x === 0 && y === 0 && z === 0) return Number.NaN;
  const yawDeg = Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z) / RAD_PER_DEG;
  return frame === 'ned' ? yawDeg : 90 - yawDeg;
}
