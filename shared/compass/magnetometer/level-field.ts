import { axisVector } from '../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import type { Row, Table } from '../../math/series/table.ts';
import type { CompassTable } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Iron } from '../profile/profile.ts';

/** The horizontal field, along the vehicle and to its right. */
export type LevelField = Table<'forward' | 'right'>;
type LevelPoint = Row<'forward' | 'right'>;
type LevelReader = (index: number) => LevelPoint;

/** Tilt-compensated where the device gave its attitude. Elsewhere the sensor is taken to be level. */
export function levelReader(
  samples: CompassTable,
  axes: SensorAxes,
  useAttitude: boolean,
  iron?: Iron | null,
): LevelReader {
  const [fx, fy, fz] = axisVector(axes.forward);
  const [levelX, levelY, levelZ] = axisVector(axes.down);
  const { fieldX, fieldY, fieldZ, downX, downY, downZ } = samples;
  return (index) => {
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
    const forward = scale * (x * fx + y * fy + z * fz - forwardDown * (x * dx + y * dy + z * dz));
    const right = scale * (x * (dy * fz - dz * fy) + y * (dz * fx - dx * fz) + z * (dx * fy - dy * fx));
    return iron ? withoutIron(forward, right, iron) : { forward, right };
  };
}

export function levelField(samples: CompassTable, axes: SensorAxes, useAttitude = true): LevelField {
  return collectField(samples.length, levelReader(samples, axes, useAttitude));
}

export function correctIron({ length, forward, right }: LevelField, iron: Iron): LevelField {
  return collectField(length, (index) => withoutIron(forward[index], right[index], iron));
}

function collectField(length: number, read: LevelReader): LevelField {
  const [forward, right] = [new Float64Array(length), new Float64Array(length)];
  for (let i = 0; i < length; i++) ({ forward: forward[i], right: right[i] } = read(i));
  return { length, forward, right };
}

function withoutIron(forward: number, right: number, iron: Iron): LevelPoint {
  const x = forward - iron.offsetForward;
  const y = right - iron.offsetRight;
  return { forward: iron.scaleForward * x + iron.scaleCross * y, right: iron.scaleCross * x + iron.scaleRight * y };
}

/** Heading east, the field points to the left. A sensor that reads zero has no heading. */
export function fieldHeadingDeg(forward: number, right: number): number {
  return forward === 0 && right === 0 ? Number.NaN : wrap360Deg(Math.atan2(-right, forward) * DEG_PER_RAD);
}
