import {
  apply,
  applyTransposed,
  cross,
  crossMatrix,
  type Matrix3,
  multiply,
  plus,
  rotationFromVector,
  rotationVectorRad,
  times,
  timesMatrix,
  transpose,
  type Vector3,
} from '../../math/rotations.ts';
import { type Imu, integrate, type Step } from './imu.ts';

export const NODE_INTERVAL_S = 0.2;
const GRAVITY_MPS2: Vector3 = [0, 0, 9.80665];
/** What the smoother makes of noise in a hover. Only acceleration beyond it shows the yaw. */
const HOVER_MPS2 = 0.25;
const NODES_EACH_SIDE = 2;

/** Where each error begins in the filter's state. Attitude and velocity are in north, east and down. */
export const [TILT, YAW, VELOCITY, GYRO_BIAS, FORCE_BIAS, GYRO_SCALE, ANTENNA, LAG] = [0, 2, 3, 6, 9, 12, 15, 18];
export const STATES = 19;
/** A step changes only the first errors, and by the first few. */
export const [MOVED, MOVING] = [GYRO_BIAS, ANTENNA];

/** An instant at which the state is estimated. */
export interface Node {
  timeS: number;
  /** To the next node. */
  step: Step;
  /** The means about the node, in the body's axes. */
  rateRadps: Vector3;
  forceMps2: Vector3;
  /** North, east and down. Null between epochs, and down is NaN where the receiver gives none. */
  measuredMps: Vector3 | null;
}

export interface State {
  attitude: Matrix3;
  /** Laid out as the errors are. The attitude's three are unused. */
  values: number[];
}

/** The model about one state: how the GNSS velocity depends on its errors, and how they reach the next node. */
export interface Linearised {
  node: Node;
  state: State;
  /** One row of `STATES` for each axis of `residualMps`, or none. */
  rows: number[][];
  residualMps: Vector3;
  /** `MOVED` rows of `MOVING`. */
  transition: number[];
  /** How far the step leads from the trajectory's next state. */
  defect?: number[];
}

function part({ values }: State, at: number): Vector3 {
  return [values[at], values[at + 1], values[at + 2]];
}

function accelerationMps2(state: State, node: Node): Vector3 {
  return plus(apply(state.attitude, plus(node.forceMps2, part(state, FORCE_BIAS), -1)), GRAVITY_MPS2);
}

/** What the gyro's bias and scale take from a step's turn, in north, east and down. */
function gyroErrorRad(state: State, step: Step): Vector3 {
  const inBody = plus(apply(step.byBias, part(state, GYRO_BIAS)), apply(step.byScale, part(state, GYRO_SCALE)));
  return times(apply(state.attitude, inBody), -1);
}

export function attitudeAfter(state: State, step: Step): Matrix3 {
  return multiply(rotationFromVector(gyroErrorRad(state, step)), multiply(state.attitude, step.turn));
}

/**
 * The model at a node, and the state that its step leads to. The antenna's velocity a lag ago is v + R(ω × arm) − lag·a.
 * An outdated model of the same epoch lends its memory.
 */
export function linearise(state: State, node: Node, outdated?: Linearised): [Linearised, State] {
  const { attitude, values } = state;
  const { step, measuredMps } = node;
  const swingMps = apply(attitude, cross(node.rateRadps, part(state, ANTENNA)));
  const acceleration = accelerationMps2(state, node);
  const expectedMps = plus(plus(part(state, VELOCITY), swingMps), acceleration, -values[LAG]);
  const [byTurn, byArm] = [crossMatrix(times(swingMps, -1)), multiply(attitude, crossMatrix(node.rateRadps))];
  const rows = (measuredMps ?? []).map((_, axis) => {
    const row = outdated?.rows[axis] ?? new Array<number>(STATES).fill(0);
    for (let i = 0; i < 3; i++) [row[TILT + i], row[ANTENNA + i]] = [byTurn[axis][i], byArm[axis][i]];
    row[VELOCITY + axis] = 1;
    row[LAG] = -acceleration[axis];
    return row;
  });

  const byBias = timesMatrix(multiply(attitude, step.byBias), -1);
  const byScale = timesMatrix(multiply(attitude, step.byScale), -1);
  const gainedMps = plus(apply(attitude, step.velocityMps), apply(byBias, part(state, FORCE_BIAS)));
  const byTilt = crossMatrix(times(gainedMps, -1));
  const transition = outdated?.transition ?? new Array<number>(MOVED * MOVING).fill(0);
  const set = (row: number, column: number, block: Matrix3, factor = 1): void => {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) transition[(row + i) * MOVING + column + j] = factor * block[i][j];
  };
  for (let i = 0; i < MOVED; i++) transition[i * MOVING + i] = 1;
  set(TILT, GYRO_BIAS, byBias);
  set(TILT, GYRO_SCALE, byScale);
  set(VELOCITY, TILT, byTilt);
  set(VELOCITY, FORCE_BIAS, byBias);
  set(VELOCITY, GYRO_BIAS, multiply(byTilt, byBias), 0.5);
  set(VELOCITY, GYRO_SCALE, multiply(byTilt, byScale), 0.5);

  const changeMps = plus(plus(gainedMps, apply(byTilt, gyroErrorRad(state, step)), 0.5), GRAVITY_MPS2, step.durationS);
  const next = values.slice();
  for (let axis = 0; axis < 3; axis++) next[VELOCITY + axis] += changeMps[axis];
  // With no vertical speed the filter is given zero, loosely.
  const residualMps = plus(measuredMps?.map((value) => value || 0) ?? expectedMps, expectedMps, -1);
  return [
    { node, state, rows, residualMps, transition },
    { attitude: attitudeAfter(state, step), values: next },
  ];
}

/** Replaces `models`, which an hour's flight has no room for twice. */
export function lineariseTrajectory(states: State[], nodes: Node[], models: Linearised[] = []): Linearised[] {
  for (const [k, node] of nodes.entries()) {
    const [model, predicted] = linearise(states[k], node, models[k]);
    const next = states[k + 1] ?? predicted;
    const turnRad = rotationVectorRad(multiply(predicted.attitude, transpose(next.attitude)));
    const defect = models[k]?.defect ?? new Array<number>(STATES);
    for (let i = 0; i < STATES; i++) defect[i] = i < VELOCITY ? turnRad[i] : predicted.values[i] - next.values[i];
    models[k] = Object.assign(model, { defect });
  }
  return models;
}

export function corrected({ attitude, values }: State, errors: ArrayLike<number>, share = 1): State {
  return {
    attitude: multiply(rotationFromVector(times(errors, share)), attitude),
    values: values.map((value, i) => (i < VELOCITY ? 0 : value + share * errors[i])),
  };
}

/** The state of a node that moves back in time. Smoothing again takes out what this leaves. */
export function movedBack({ state, node }: Linearised, moveS: number): State {
  const values = state.values.with(LAG, state.values[LAG] - moveS);
  values.splice(VELOCITY, 3, ...plus(part(state, VELOCITY), accelerationMps2(state, node), -moveS));
  return { attitude: multiply(state.attitude, rotationFromVector(times(node.rateRadps, -moveS))), values };
}

export type Epoch = Pick<Node, 'timeS' | 'measuredMps'>;

/** A node at the instant that each epoch tells of. */
export function placeNodes(imu: Imu, epochs: Epoch[], lagS: number): Node[] {
  let previous: Step | undefined;
  return epochs.map(({ timeS, measuredMps }, k) => {
    const step = integrate(imu, timeS - lagS, (epochs[k + 1]?.timeS ?? timeS + NODE_INTERVAL_S) - lagS);
    const before = previous ?? step;
    previous = step;
    const perS = 1 / (before.durationS + step.durationS);
    const rateRadps = times(plus(rotationVectorRad(before.turn), rotationVectorRad(step.turn)), perS);
    const forceMps2 = times(plus(applyTransposed(before.turn, before.velocityMps), step.velocityMps), perS);
    return { timeS: timeS - lagS, step, rateRadps, forceMps2, measuredMps };
  });
}

export function discountHovering(models: Linearised[]): void {
  const accelerations = models.map(({ state, node }) => accelerationMps2(state, node));
  for (const [k, { transition, rows }] of models.entries()) {
    const near = accelerations.slice(Math.max(0, k - NODES_EACH_SIDE), k + NODES_EACH_SIDE + 1);
    const [north, east] = near.reduce((sum, each) => plus(sum, each, 1 / near.length), [0, 0, 0]);
    const weight = Math.max(0, 1 - HOVER_MPS2 ** 2 / (north ** 2 + east ** 2));
    for (let axis = 0; axis < 3; axis++) transition[(VELOCITY + axis) * MOVING + YAW] *= weight;
    for (const row of rows) row[YAW] = 0;
  }
}
