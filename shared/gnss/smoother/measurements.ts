import type { BandMatrix } from './band-matrix.ts';
import { dampedWeight, ErrorMixture, leaveOneOutFactor } from './error-mixture.ts';
import type { Node } from './node.ts';
import { classOf, SIGNAL_ERRORS, speedLevelOf } from './signal-classes.ts';
import { ACCELERATION, BEFORE, DOPPLER, FIELDS, TOWARDS } from './signal-epoch.ts';
import {
  addDopplerBlock,
  addPhaseBlock,
  BLOCK_SIZE,
  readDopplerBlock,
  readPhaseBlock,
  UNKNOWNS,
  VECTOR,
} from './unknowns.ts';

const OF_DOPPLER = 0;
const OF_PHASE = 1;

/**
 * Errors last, so a second's measurements count as no more than one. A Doppler's small errors are noise, but its
 * large ones are reflections that last for seconds, and count for less again.
 */
const NOISE_REPEATS = 1.3;
const REFLECTION_REPEATS = 2.6;
const REFLECTION_M2PS2 = 0.1 ** 2;

/** The equations of the Dopplers and the phase steps. */
export class Measurements {
  readonly mixtures = SIGNAL_ERRORS.map((kind) => new ErrorMixture(kind));
  private readonly matrix: BandMatrix;
  private readonly block = new Float64Array(BLOCK_SIZE);

  constructor(matrix: BandMatrix) {
    this.matrix = matrix;
  }

  add(node: Node, row: number): void {
    this.sum(node, OF_DOPPLER);
    addDopplerBlock(this.matrix, row, this.block);
    if (!node.follows) return;
    this.sum(node, OF_PHASE);
    addPhaseBlock(this.matrix, row, this.block);
  }

  reweigh(nodes: Node[], index: number, trains: boolean): void {
    readDopplerBlock(this.matrix, index * UNKNOWNS, this.block);
    this.reweighKind(nodes, index, OF_DOPPLER, trains);
    if (!nodes[index].follows) return;
    readPhaseBlock(this.matrix, index * UNKNOWNS, this.block);
    this.reweighKind(nodes, index, OF_PHASE, trains);
  }

  /** Each equation is: value = −towards · velocity + clock. */
  private sum({ epoch: { signals }, count, weights, dopplerLagS }: Node, kind: number): void {
    const lagS = kind === OF_DOPPLER ? dopplerLagS : 0;
    const { block } = this;
    for (let at = 0; at < BLOCK_SIZE; at++) block[at] = 0;
    for (let i = 0, at = 0; i < count; i++, at += FIELDS) {
      const weight = weights[2 * i + kind];
      if (weight === 0) continue;
      const east = -signals[at + TOWARDS];
      const north = -signals[at + TOWARDS + 1];
      const up = -signals[at + TOWARDS + 2];
      const value = weight * (signals[at + DOPPLER + kind] + lagS * signals[at + ACCELERATION]);
      const weightedEast = weight * east;
      const weightedNorth = weight * north;
      const weightedUp = weight * up;
      block[0] += weightedEast * east;
      block[1] += weightedNorth * east;
      block[2] += weightedNorth * north;
      block[3] += weightedUp * east;
      block[4] += weightedUp * north;
      block[5] += weightedUp * up;
      block[6] += weightedEast;
      block[7] += weightedNorth;
      block[8] += weightedUp;
      block[9] += weight;
      block[VECTOR] += value * east;
      block[VECTOR + 1] += value * north;
      block[VECTOR + 2] += value * up;
      block[VECTOR + 3] += value;
    }
  }

  private reweighKind(nodes: Node[], index: number, kind: number, trains: boolean): void {
    const { epoch, count, stepS, follows, weights, residuals, classes, after, dopplerLagS } = nodes[index];
    const { signals } = epoch;
    const { block: c } = this;
    const earlier = follows ? nodes[index - 1].residuals : residuals;
    const later = index + 1 < nodes.length ? nodes[index + 1].residuals : residuals;
    const mixture = this.mixtures[kind];
    const lagS = kind === OF_DOPPLER ? dopplerLagS : 0;
    const speedMps = Math.sqrt(c[VECTOR] ** 2 + c[VECTOR + 1] ** 2);
    const speed = speedLevelOf(speedMps);
    const perSpeed = speed > 0 ? 1 / speedMps : 0;
    const rate = stepS < 1 ? 1 / stepS : 1;
    const noiseRepeats = rate * NOISE_REPEATS;
    const reflectionRepeats = kind === OF_DOPPLER ? rate * REFLECTION_REPEATS : 0;
    for (let i = 0, at = 0; i < count; i++, at += FIELDS) {
      const weight = weights[2 * i + kind];
      if (weight === 0) continue;
      const east = -signals[at + TOWARDS];
      const north = -signals[at + TOWARDS + 1];
      const up = -signals[at + TOWARDS + 2];
      const fitted =
        east * (east * c[0] + 2 * (north * c[1] + up * c[3] + c[6])) +
        north * (north * c[2] + 2 * (up * c[4] + c[7])) +
        up * (up * c[5] + 2 * c[8]) +
        c[9];
      const others = leaveOneOutFactor(weight, fitted);
      const recedingMps = east * c[VECTOR] + north * c[VECTOR + 1];
      const valueMps = signals[at + DOPPLER + kind] + lagS * signals[at + ACCELERATION];
      const residual = (valueMps - recedingMps - up * c[VECTOR + 2] - c[VECTOR + 3]) * others;
      const before = follows ? signals[at + BEFORE] | 0 : -1;
      const errorClass = classOf(
        classes[i],
        before < 0 ? -1 : earlier[2 * before + kind],
        after[i] < 0 || later === residuals ? -1 : later[2 * after[i] + kind],
        speed,
        (residual > 0 ? -recedingMps : recedingMps) * perSpeed,
      );
      const variance = mixture.varianceOf(errorClass, residual, fitted * others, trains);
      const repeats = noiseRepeats + (reflectionRepeats * variance) / (variance + REFLECTION_M2PS2);
      residuals[2 * i + kind] = Math.abs(residual);
      weights[2 * i + kind] = dampedWeight(weight, variance * repeats);
    }
  }
}
