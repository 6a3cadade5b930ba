import { apply, diagonal, inverse, type Matrix3, multiply, plus, times, type Vector3 } from '../../math/rotations.ts';

/** A magnetometer's calibration in its own three axes, before levelling: field = matrix·raw + offset + perLoad·load. */
export interface ThreeAxis {
  /** Scale, soft iron and any rotation. */
  matrix: Matrix3;
  /** In the unit of the field. */
  offset: Vector3;
  /** For each ampere, or for full throttle. */
  perLoad: Vector3;
}

export const UNCORRECTED: ThreeAxis = linear(1);

/** A matrix, or one gain for all axes, and nothing else. */
export function linear(by: Matrix3 | number): ThreeAxis {
  return { matrix: typeof by === 'number' ? diagonal([by, by, by]) : by, offset: [0, 0, 0], perLoad: [0, 0, 0] };
}

export function correctField({ matrix, offset, perLoad }: ThreeAxis, raw: ArrayLike<number>, load = 0): Vector3 {
  return plus(plus(apply(matrix, raw), offset), perLoad, load);
}

/** The one calibration that does what `first` and then `second` do. */
export function compose(second: ThreeAxis, first: ThreeAxis): ThreeAxis {
  return {
    matrix: multiply(second.matrix, first.matrix),
    offset: correctField(second, first.offset),
    perLoad: plus(apply(second.matrix, first.perLoad), second.perLoad),
  };
}

/** Turns a distortion into its correction, and back. */
export function invert({ matrix, offset, perLoad }: ThreeAxis): ThreeAxis {
  const undo = inverse(matrix);
  return { matrix: undo, offset: times(apply(undo, offset), -1), perLoad: times(apply(undo, perLoad), -1) };
}
