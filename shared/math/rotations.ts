import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from './series/angles.ts';

export type Vector3 = [number, number, number];
/** By rows. A rotation takes a body's axes into the world's, or a sensor's into the body's. */
export type Matrix3 = [Vector3, Vector3, Vector3];
/** Aircraft angles: the rotation Rz(yaw)·Ry(pitch)·Rx(roll). */
export type EulerDeg = [roll: number, pitch: number, yaw: number];
export type SignedAxis = '+x' | '-x' | '+y' | '-y' | '+z' | '-z';

type Values = ArrayLike<number>;

export const IDENTITY = diagonal([1, 1, 1]);

export function vectorOf(component: (axis: number) => number): Vector3 {
  return [component(0), component(1), component(2)];
}

export function dot(a: Values, b: Values): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Values, b: Values): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + factor·b. */
export function plus(a: Values, b: Values, factor = 1): Vector3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function times(a: Values, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function norm(a: Values): number {
  return Math.sqrt(dot(a, a));
}

/** Of NaNs for the zero vector. */
export function unit(a: Values): Vector3 {
  return times(a, 1 / norm(a));
}

export function apply(m: Matrix3, v: Values): Vector3 {
  return [dot(m[0], v), dot(m[1], v), dot(m[2], v)];
}

/** For a rotation, this undoes `apply`. */
export function applyTransposed(m: Matrix3, v: Values): Vector3 {
  return [
    m[0][0] * v[0] + m[1][0] * v[1] + m[2][0] * v[2],
    m[0][1] * v[0] + m[1][1] * v[1] + m[2][1] * v[2],
    m[0][2] * v[0] + m[1][2] * v[1] + m[2][2] * v[2],
  ];
}

export function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  return [applyTransposed(b, a[0]), applyTransposed(b, a[1]), applyTransposed(b, a[2])];
}

export function transpose([a, b, c]: Matrix3): Matrix3 {
  return [
    [a[0], b[0], c[0]],
    [a[1], b[1], c[1]],
    [a[2], b[2], c[2]],
  ];
}

/** a + factor·b. */
export function plusMatrix(a: Matrix3, b: Matrix3, factor = 1): Matrix3 {
  return [plus(a[0], b[0], factor), plus(a[1], b[1], factor), plus(a[2], b[2], factor)];
}

export function timesMatrix(m: Matrix3, factor: number): Matrix3 {
  return [times(m[0], factor), times(m[1], factor), times(m[2], factor)];
}

export function determinant([a, b, c]: Matrix3): number {
  return dot(a, cross(b, c));
}

export function inverse(m: Matrix3): Matrix3 {
  return timesMatrix(transpose([cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])]), 1 / determinant(m));
}

/** Symmetric, where the terms off the diagonal are given: xy, xz and yz. */
export function diagonal([x, y, z]: Vector3, [xy, xz, yz]: Vector3 = [0, 0, 0]): Matrix3 {
  return [
    [x, xy, xz],
    [xy, y, yz],
    [xz, yz, z],
  ];
}

/** The matrix that takes v to a × v. */
export function crossMatrix(a: Values): Matrix3 {
  return [
    [0, -a[2], a[1]],
    [a[2], 0, -a[0]],
    [-a[1], a[0], 0],
  ];
}

/** The orthogonal factor U of the polar decomposition m = S·U = U·S′, by Newton's iteration. */
export function nearestRotation(m: Matrix3): Matrix3 {
  let rotation = timesMatrix(m, 1 / Math.cbrt(Math.abs(determinant(m))));
  for (let round = 0; round < 12; round++) {
    rotation = timesMatrix(plusMatrix(rotation, transpose(inverse(rotation))), 0.5);
  }
  return rotation;
}

/** About the vector's direction, by its length (Rodrigues). */
export function rotationFromVector(angleRad: Values): Matrix3 {
  const [x, y, z] = [angleRad[0], angleRad[1], angleRad[2]];
  const square = x * x + y * y + z * z;
  const size = Math.sqrt(square);
  const sine = square < 1e-6 ? 1 - square / 6 : Math.sin(size) / size;
  const versine = square < 1e-6 ? 0.5 - square / 24 : (1 - Math.cos(size)) / square;
  return [
    [1 + versine * (x * x - square), versine * x * y - sine * z, versine * x * z + sine * y],
    [versine * x * y + sine * z, 1 + versine * (y * y - square), versine * y * z - sine * x],
    [versine * x * z - sine * y, versine * y * z + sine * x, 1 + versine * (z * z - square)],
  ];
}

/** Undoes `rotationFromVector`, short of half a turn. */
export function rotationVectorRad(m: Matrix3): Vector3 {
  const axis = [m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]];
  const size = norm(axis);
  return times(axis, size > 0 ? Math.atan2(size, m[0][0] + m[1][1] + m[2][2] - 1) / size : 0);
}

/** Of the one turn that takes a to b. */
export function angleBetweenDeg(a: Matrix3, b: Matrix3): number {
  const trace = dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
  return Math.acos(Math.max(-1, Math.min(1, (trace - 1) / 2))) * DEG_PER_RAD;
}

export function rotationFromEuler([rollDeg, pitchDeg, yawDeg]: EulerDeg): Matrix3 {
  const [sinRoll, cosRoll] = [Math.sin(rollDeg * RAD_PER_DEG), Math.cos(rollDeg * RAD_PER_DEG)];
  const [sinYaw, cosYaw] = [Math.sin(yawDeg * RAD_PER_DEG), Math.cos(yawDeg * RAD_PER_DEG)];
  const down = downFromEuler(rollDeg, pitchDeg);
  const levelRight = [0, cosRoll, -sinRoll];
  const levelForward = cross(levelRight, down);
  return [
    plus(times(levelForward, cosYaw), levelRight, -sinYaw),
    plus(times(levelForward, sinYaw), levelRight, cosYaw),
    down,
  ];
}

/** The world's z axis in the body's axes. It needs no yaw. */
export function downFromEuler(rollDeg: number, pitchDeg: number): Vector3 {
  const level = Math.cos(pitchDeg * RAD_PER_DEG);
  const rollRad = rollDeg * RAD_PER_DEG;
  return [-Math.sin(pitchDeg * RAD_PER_DEG), level * Math.sin(rollRad), level * Math.cos(rollRad)];
}

/** Yaw is in [0°, 360°). With the nose straight up or down, roll is zero. */
export function eulerOf(m: Matrix3): EulerDeg {
  const level = Math.hypot(m[0][0], m[1][0]);
  const [rollRad, yawRad] =
    level < 1e-9 ? [0, Math.atan2(-m[0][1], m[1][1])] : [Math.atan2(m[2][1], m[2][2]), Math.atan2(m[1][0], m[0][0])];
  return [rollRad * DEG_PER_RAD, Math.atan2(-m[2][0], level) * DEG_PER_RAD, wrap360Deg(yawRad * DEG_PER_RAD)];
}

/** Of any length, the scalar first. Of NaNs for the zero quaternion. */
export function rotationFromQuaternion([w, x, y, z]: number[]): Matrix3 {
  const s = 2 / (w * w + x * x + y * y + z * z);
  return [
    [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
    [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
    [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
  ];
}

export function axisVector(axis: SignedAxis): Vector3 {
  return vectorOf((index) => ('xyz'[index] !== axis[1] ? 0 : axis[0] === '-' ? -1 : 1));
}

export function nearestAxis(vector: Vector3): SignedAxis {
  const sizes = vector.map(Math.abs);
  const index = sizes.indexOf(Math.max(...sizes));
  return `${vector[index] < 0 ? '-' : '+'}${'xyz'[index]}` as SignedAxis;
}

/** From a sensor's axes into forward, right and down. */
export function rotationFromAxes(axes: { forward: SignedAxis; down: SignedAxis }): Matrix3 {
  const [forward, down] = [axisVector(axes.forward), axisVector(axes.down)];
  return [forward, cross(down, forward), down];
}
