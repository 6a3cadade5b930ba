import type { Kalman } from './kalman.ts';
import { noiseDensity } from './manoeuvre-tracker.ts';
import { AXIS_RANGE, type Motion, SPEED_RANGE } from './motion-estimator.ts';

/** The position is in metres from a nearby origin. The speed is signed, along the axis, which is not wrapped. */
export const [EAST, NORTH, SPEED, AXIS, ACCELERATION, TURN_RATE, STATES] = [0, 1, 2, 3, 4, 5, 6];

/** As good as unknown, in each state's unit squared. */
const UNKNOWN = { position: 1e8, speed: 1e4, axis: 1e2 };
/** Velocity errors last for seconds, so a position integrated from them wanders more than their sigmas say. */
const WANDER_S = 2;
const LEAST_WANDER_M2PS = 1e-3;
/** A velocity may be late by about this much against the positions. */
const TIMING_S = 0.1;

const transition = new Float64Array(STATES * STATES);
const noise = new Float64Array(STATES * STATES);

function cell(row: number, column: number): number {
  return row * STATES + column;
}

function beginStep(): void {
  transition.fill(0);
  noise.fill(0);
  for (let i = 0; i < STATES; i++) transition[cell(i, i)] = 1;
}

/** Cuts a state loose from its past, for the smoother too. */
function release(index: number, variance: number): void {
  for (let i = 0; i < STATES; i++) transition[cell(index, i)] = noise[cell(index, i)] = noise[cell(i, index)] = 0;
  noise[cell(index, index)] = variance;
}

function releaseAxis(kalman: Kalman): void {
  release(AXIS, UNKNOWN.axis);
  release(TURN_RATE, AXIS_RANGE.rateSigma ** 2);
  kalman.state[TURN_RATE] = 0;
}

export function forgetPosition(kalman: Kalman): void {
  beginStep();
  release(EAST, UNKNOWN.position);
  release(NORTH, UNKNOWN.position);
  kalman.predict(transition, noise);
}

export function forgetMotion(kalman: Kalman, motion: Motion): void {
  beginStep();
  releaseAxis(kalman);
  release(SPEED, UNKNOWN.speed);
  release(ACCELERATION, SPEED_RANGE.rateSigma ** 2);
  kalman.state[ACCELERATION] = 0;
  kalman.state[SPEED] = motion.speed.value;
  kalman.state[AXIS] = motion.parked ? motion.axis.expected : motion.axis.value;
  kalman.predict(transition, noise);
}

/**
 * Constant acceleration and turn rate, each driven by white noise. `axisFree` says that the step begins or ends
 * at a standstill, where the platform may turn unseen. `driftM2ps` is the wander of the position that has been seen.
 */
export function moveOn(kalman: Kalman, stepS: number, motion: Motion, axisFree: boolean, driftM2ps: number): void {
  const { state } = kalman;
  const speedMps = state[SPEED] + (state[ACCELERATION] * stepS) / 2;
  const turnRad = axisFree ? 0 : state[TURN_RATE] * stepS;
  const axisRad = state[AXIS] + turnRad / 2;
  const along = [Math.sin(axisRad), Math.cos(axisRad)];
  // Per radian of axis, the velocity changes by this much.
  const across = axisFree ? [0, 0] : [speedMps * along[NORTH], -speedMps * along[EAST]];
  beginStep();
  addChain(SPEED, ACCELERATION, along, noiseDensity(motion.speed), stepS);
  addChain(AXIS, TURN_RATE, across, noiseDensity(motion.axis), stepS);
  const wanderM2 = (driftM2ps + wanderM2ps(state, stepS, motion, axisFree)) * stepS;
  const chordM = speedMps * stepS * (turnRad === 0 ? 1 : Math.sin(turnRad / 2) / (turnRad / 2));
  for (let i = EAST; i <= NORTH; i++) {
    state[i] += chordM * along[i];
    noise[cell(i, i)] += wanderM2;
  }
  state[SPEED] += state[ACCELERATION] * stepS;
  state[AXIS] += turnRad;
  if (axisFree) {
    releaseAxis(kalman);
    state[AXIS] = Number.isNaN(motion.axis.value) ? motion.axis.expected : motion.axis.value;
  }
  kalman.predict(transition, noise);
}

/** How fast the position's variance grows for reasons outside the model. */
function wanderM2ps(state: Float64Array, stepS: number, motion: Motion, axisFree: boolean): number {
  const speedMps = Math.max(Math.abs(state[SPEED]), Math.abs(motion.speed.value) || 0);
  const turnRad = axisFree ? 0 : state[TURN_RATE] * stepS;
  const lateMps = TIMING_S * Math.hypot(state[ACCELERATION], speedMps * state[TURN_RATE]);
  // A linear model misses all of the motion if its direction is free, and otherwise the squares of the turns.
  const surpriseRad = motion.axis.value - state[AXIS] - turnRad || 0;
  const missedMps = speedMps * (axisFree ? 1 : Math.min(surpriseRad ** 2 / 4 + turnRad ** 2 / 12, 1));
  return LEAST_WANDER_M2PS + Math.max(WANDER_S, stepS) * (motion.typicalVariance + lateMps ** 2 + missedMps ** 2);
}

/** A rate that is driven by white noise, its quantity, and the position, which moves by `effect` per unit of that. */
function addChain(quantity: number, rate: number, effect: number[], density: number, stepS: number): void {
  const q1 = density * stepS;
  const q2 = q1 * stepS;
  const q3 = q2 * stepS;
  transition[cell(quantity, rate)] = stepS;
  noise[cell(rate, rate)] = q1;
  noise[cell(quantity, rate)] = noise[cell(rate, quantity)] = q2 / 2;
  noise[cell(quantity, quantity)] = q3 / 3;
  for (let i = EAST; i <= NORTH; i++) {
    transition[cell(i, quantity)] = effect[i] * stepS;
    transition[cell(i, rate)] = (effect[i] * stepS * stepS) / 2;
    noise[cell(i, rate)] = noise[cell(rate, i)] = (effect[i] * q3) / 6;
    noise[cell(i, quantity)] = noise[cell(quantity, i)] = (effect[i] * q3 * stepS) / 8;
    for (let j = EAST; j <= NORTH; j++) noise[cell(i, j)] += (effect[i] * effect[j] * q3 * stepS * stepS) / 20;
  }
}
