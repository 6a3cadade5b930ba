import type { Row, Table } from '../../math/series/table.ts';
import type { CompassTable } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { axisVector } from '../profile/axes.ts';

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
