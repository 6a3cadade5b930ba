import { axisVector } from '../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import type { Row, Table } from '../../math/series/table.ts';
import type { CompassTable } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Iron } from '../profile/profile.ts';

/** The horizontal field, along the vehicle and to its right. */
export type LevelField = Table<'forward' | 'right'>;
export type LevelPoint = Row<'forward' | 'right'>;

/**
 * Reads the horizontal field of one sample into `point`. It is tilt-compensated where the device gave its attitude;
 * elsewhere the sensor is taken to be level.
 */
export function levelReader(
  samples: CompassTable,
  axes: SensorAxes,
  useAttitude: boolean,
): (index: number, point: LevelPoint) => void {
  const [fx, fy, fz] = axisVector(axes.forward);
  const [levelX, levelY, levelZ] = axisVector(axes.down);
  const { fieldX, fieldY, fieldZ, downX, downY, downZ } = samples;
  return (index, point) => {
    const tilted = useAttitude && !Number.isNaN(downX[index]);
    const dx = tilted ? downX[index] : levelX;
    const dy = tilted ? downY[index] : levelY;
    const dz = tilted ? downZ[index] : levelZ;
    const x = fieldX[index];
    const y = fieldY[index];
    // A two-axis sensor has no z, and needs none while it is level.
    const z = dx === 0 && dy === 0 ? 0 : fieldZ[index];
    const forwardDown = fx * dx + fy * dy + fz * dz;
    const scale = 1 / Math.sqrt(1 - forwardDown * forwardDown);
    point.forward = scale * (x * fx + y * fy + z * fz - forwardDown * (x * dx + y * dy + z * dz));
    point.right = scale * (x * (dy * fz - dz * fy) + y * (dz * fx - dx * fz) + z * (dx * fy - dy * fx));
  };
}

export function levelField(samples: CompassTable, axes: SensorAxes, useAttitude = true): LevelField {
  return collectField(samples.length, levelReader(samples, axes, useAttitude));
}

export function collectField(length: number, read: (index: number, point: LevelPoint) => void): LevelField {
  const field = { length, forward: new Float64Array(length), right: new Float64Array(length) };
  const point = { forward: 0, right: 0 };
  for (let i = 0; i < length; i++) {
    read(i, point);
    field.forward[i] = point.forward;
    field.right[i] = point.right;
  }
  return field;
}

export function removeIron(point: LevelPoint, iron: Iron): void {
  const forward = point.forward - iron.offsetForward;
  const right = point.right - iron.offsetRight;
  point.forward = iron.scaleForward * forward + iron.scaleCross * right;
  point.right = iron.scaleCross * forward + iron.scaleRight * right;
}

/** Heading east, the field points to the left. A sensor that reads zero has no heading. */
export function fieldHeadingDeg(forward: number, right: number): number {
  return forward === 0 && right === 0 ? Number.NaN : wrap360Deg(Math.atan2(-right, forward) * DEG_PER_RAD);
}
