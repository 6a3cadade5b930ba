import type { SensorAxes, SignedAxis } from '../../model/sink.ts';

export type Vector = [x: number, y: number, z: number];

const AXIS_NAMES = ['x', 'y', 'z'] as const;

export function axisVector(axis: SignedAxis): Vector {
  const sign = axis[0] === '-' ? -1 : 1;
  return AXIS_NAMES.map((name) => (name === axis[1] ? sign : 0)) as Vector;
}

export function nearestAxis(vector: Vector): SignedAxis {
  const sizes = vector.map(Math.abs);
  const index = sizes.indexOf(Math.max(...sizes));
  return `${vector[index] < 0 ? '-' : '+'}${AXIS_NAMES[index]}`;
}

export function oppositeAxis(axis: SignedAxis): SignedAxis {
  return `${axis[0] === '-' ? '+' : '-'}${axis[1]}` as SignedAxis;
}

/** Down × forward. */
export function rightAxis(axes: SensorAxes): SignedAxis {
  const [dx, dy, dz] = axisVector(axes.down);
  const [fx, fy, fz] = axisVector(axes.forward);
  return nearestAxis([dy * fz - dz * fy, dz * fx - dx * fz, dx * fy - dy * fx]);
}

/** When only the vertical is known, the first other axis is taken as forward. The bias then shows the rest. */
export function axesWithDown(down: SignedAxis): SensorAxes {
  return { forward: down[1] === 'x' ? '+y' : '+x', down };
}
