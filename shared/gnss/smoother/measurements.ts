import { dampedWeight, type ErrorMixture, leaveOneOutFactor, levelOf, pose, variances } from './error-mixture.ts';
import { AFTER, BELIEFS, BLOCK_SIZE, BLOCKS, CLASS, type Node, RESIDUALS, WEIGHTS } from './node.ts';
import { classOf, SPEED_EDGES_MPS } from './signal-classes.ts';
import { ACCELERATION, BEFORE, DOPPLER, FIELDS, TOWARDS } from './signal-epoch.ts';

/** The kinds are numbered as in `SIGNAL_ERRORS`. */
const OF_DOPPLER = 0;

/**
 * Errors last, so a second's measurements count as no more than one. A Doppler's small errors are noise, but its
 * large ones are reflections that last for seconds, and count for less again.
 */
const NOISE_REPEATS = 1.3;
const REFLECTION_REPEATS = 2.6;
const REFLECTION_M2PS2 = 0.1 ** 2;

const block = new Float64Array(BLOCK_SIZE);

/** Sums a node's equations of one kind. Each is: value = −towards · velocity + clock. */
export function addMeasurements({ epoch: { signals }, count, beliefs, state, dopplerLagS }: Node, kind: number): void {
  const lagS = kind === OF_DOPPLER ? dopplerLagS : 0;
  for (let at = 0; at < BLOCK_SIZE; at++) block[at] = 0;
  for (let i = 0, at = 0; i < count; i++, at += FIELDS) {
    const weight = beliefs[i * BELIEFS + WEIGHTS + kind];
    if (weight === 0) continue;
    const east = -signals[at + TOWARDS];
    const north = -signals[at + TOWARDS + 1];
    const up = -signals[at + TOWARDS + 2];
    const value = weight * (signals[at + DOPPLER + kind] + lagS * signals[at + ACCELERATION]);
    block[0] += weight * east * east;
    block[1] += weight * north * east;
    block[2] += weight * north * north;
    block[3] += weight * up * east;
    block[4] += weight * up * north;
    block[5] += weight * up * up;
    block[6] += weight * east;
    block[7] += weight * north;
    block[8] += weight * up;
    block[9] += weight;
    block[10] += value * east;
    block[11] += value * north;
    block[12] += value * up;
    block[13] += value;
  }
  for (let at = 0; at < BLOCK_SIZE; at++) state[BLOCKS + kind * BLOCK_SIZE + at] = block[at];
}

/** Weighs each of a node's equations of one kind by what all the others say of it. */
export function reweighMeasurements(
  nodes: Node[],
  index: number,
  kind: number,
  mixture: ErrorMixture,
  trains: boolean,
): void {
  const { epoch, count, stepS, follows, beliefs, state, dopplerLagS } = nodes[index];
  const { signals } = epoch;
  for (let at = 0; at < BLOCK_SIZE; at++) block[at] = state[BLOCKS + kind * BLOCK_SIZE + at];
  const lagS = kind === OF_DOPPLER ? dopplerLagS : 0;
  const speedMps = Math.sqrt(block[10] ** 2 + block[11] ** 2);
  const speed = levelOf(speedMps, SPEED_EDGES_MPS);
  const perSpeed = speed > 0 ? 1 / speedMps : 0;
  const earlier = follows ? nodes[index - 1].beliefs : beliefs;
  const later = index + 1 < nodes.length ? nodes[index + 1].beliefs : beliefs;
  let posed = 0;
  for (let i = 0, at = 0, own = 0; i < count; i++, at += FIELDS, own += BELIEFS) {
    const weight = beliefs[own + WEIGHTS + kind];
    if (weight === 0) continue;
    const east = -signals[at + TOWARDS];
    const north = -signals[at + TOWARDS + 1];
    const up = -signals[at + TOWARDS + 2];
    const fitted =
      east * (east * block[0] + 2 * (north * block[1] + up * block[3] + block[6])) +
      north * (north * block[2] + 2 * (up * block[4] + block[7])) +
      up * (up * block[5] + 2 * block[8]) +
      block[9];
    const others = leaveOneOutFactor(weight, fitted);
    const recedingMps = east * block[10] + north * block[11];
    const valueMps = signals[at + DOPPLER + kind] + lagS * signals[at + ACCELERATION];
    const residual = (valueMps - recedingMps - up * block[12] - block[13]) * others;
    const before = follows ? signals[at + BEFORE] | 0 : -1;
    const after = beliefs[own + AFTER] | 0;
    const errorClass = classOf(
      beliefs[own + CLASS] | 0,
      before < 0 ? -1 : earlier[before * BELIEFS + RESIDUALS + kind],
      after < 0 ? -1 : later[after * BELIEFS + RESIDUALS + kind],
      speed,
      (2 * +(residual <= 0) - 1) * recedingMps * perSpeed,
    );
    pose(posed++, errorClass, residual, fitted * others);
    beliefs[own + RESIDUALS + kind] = Math.abs(residual);
  }
  mixture.judge(posed, trains);
  const rate = stepS < 1 ? 1 / stepS : 1;
  const reflectionRepeats = kind === OF_DOPPLER ? rate * REFLECTION_REPEATS : 0;
  for (let equation = 0, at = WEIGHTS + kind; equation < posed; at += BELIEFS) {
    if (beliefs[at] === 0) continue;
    const variance = variances[equation++];
    const repeats = rate * NOISE_REPEATS + (reflectionRepeats * variance) / (variance + REFLECTION_M2PS2);
    beliefs[at] = dampedWeight(beliefs[at], variance * repeats);
  }
}
