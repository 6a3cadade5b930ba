import { diagonal, eulerOf, type Matrix3, times, type Vector3, vectorOf } from '../../../math/rotations.ts';
import type { ThreeAxis } from '../model.ts';
import type { TermGroup } from '../terms.ts';

export type Parameters = Record<string, number>;
export type Load = 'current' | 'throttle';
/** The name of a parameter for X, Y or Z. */
type AxisName = (axis: string) => string;

/** One compass in an autopilot's parameters. */
export interface Slot {
  /** From the sensor's raw field in µT to the body's. */
  calibration: ThreeAxis;
  /** From the log's samples in µT to the sensor's raw field. */
  toRaw: ThreeAxis;
  /** The rotation that the parameters set, and the one that follows it. */
  rotation: Matrix3;
  levelling: Matrix3;
  /** The parameter that sets the rotation, and its value. Null for a compass that turns with the board. */
  rotationParameter: [name: string, value: number] | null;
  /** False for what this firmware has no parameter for. */
  holds: Partial<Record<TermGroup, boolean>>;
  /** Of the compasses, the lowest is used first. */
  rank: number;
  /** The parameter and value that would put it first. */
  putFirst: [name: string, value: number] | null;
  /** Every calibration parameter, of any firmware. */
  write(calibration: ThreeAxis, rotation: Matrix3): Parameters;
}

export interface Autopilot {
  name: 'ardupilot' | 'px4';
  /** The highest of the standard rotations that it has. */
  lastRotation: number;
  /** The one parameter that says what all compasses are compensated by. It is 0 for nothing. */
  loadParameter: string;
  recognises(parameters: Parameters): boolean;
  /** Of a source in the log, given its device's id and the load that is logged. Null if the parameters do not describe it. */
  slot(parameters: Parameters, source: string, deviceId: number, load: Load | null): Slot | null;
}

/** Both autopilots number them alike. */
export const LOADS: Record<Load, number> = { throttle: 1, current: 2 };
export const UT_PER_MILLIGAUSS = 0.1;

export function vectorParameter(parameters: Parameters, name: AxisName, absent = 0): Vector3 {
  return vectorOf((axis) => parameters[name('XYZ'[axis])] ?? absent);
}

export function vectorParameters(name: AxisName, vector: Vector3): Parameters {
  return Object.fromEntries(vector.map((value, axis) => [name('XYZ'[axis]), value]));
}

/** All zeros on the diagonal stand for ones. */
export function ironParameter(parameters: Parameters, on: AxisName, off: AxisName): Matrix3 {
  const scales = vectorParameter(parameters, on, 1);
  return diagonal(scales.some(Boolean) ? scales : [1, 1, 1], vectorParameter(parameters, off));
}

/** Without the slight turn that the product of two symmetric matrices holds. */
export function ironParameters(on: AxisName, off: AxisName, m: Matrix3): Parameters {
  const across = times([m[0][1] + m[1][0], m[0][2] + m[2][0], m[1][2] + m[2][1]], 0.5);
  return { ...vectorParameters(on, [m[0][0], m[1][1], m[2][2]]), ...vectorParameters(off, across) };
}

export function angleParameters(prefix: string, rotation: Matrix3): Parameters {
  const [roll, pitch, yaw] = eulerOf(rotation);
  return { [`${prefix}ROLL`]: roll, [`${prefix}PITCH`]: pitch, [`${prefix}YAW`]: yaw > 180 ? yaw - 360 : yaw };
}
