import type { NormalSums } from '../../math/least-squares.ts';
import {
  angleBetweenDeg,
  apply,
  applyTransposed,
  dot,
  IDENTITY,
  type Matrix3,
  norm,
  plus,
  rotationFromEuler,
  type Vector3,
  vectorOf,
} from '../../math/rotations.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { mean, median, rootMeanSquare } from '../../math/statistics/samples.ts';
import type { Attitude } from '../../reference/attitude/attitude.ts';
import { tuned } from '../../reference/attitude/error-filter.ts';
import type { Progress } from '../../reference/attitude/trajectory.ts';
import {
  type FieldSample,
  type JointModel,
  jointSums,
  residualLogLikelihood,
  type Solution,
  solve,
} from './joint-filter.ts';
import { compose, correctField, invert, linear, type ThreeAxis } from './model.ts';
import { DISTINCT_DEG } from './standard-rotations.ts';
import { distortionOf, PRIOR_SIGMAS, type Priors, TERMS, type TermGroup } from './terms.ts';

/** A change is named when it makes the data e³ times as likely. */
export const SUPPORT_NATS = 3;
const FIRST_NOISE_UT = 0.6;
const NOISE_BOUNDS = { whiteUt: [0.15, 15], disturbanceUt: [0.15, 15] };
const SPIKE_SIGMAS = 3;
const BLOCK_S = 10;
const GROUPS = Object.keys(PRIOR_SIGMAS) as TermGroup[];

export interface FitOptions {
  /** The turns of the measured field to choose from. The first is none. */
  turns: Matrix3[];
  /** Of the model's field, for each axis. */
  earthSigmaUt: number;
  /** The groups that the correction is to do without, given the nats by which each is supported, and the turn. */
  omitted(support: Record<TermGroup, number>, turn: number): TermGroup[];
  onProgress?: Progress;
}

export interface AttitudeFit {
  /** The index of the likeliest turn, and its lead over any that is not near it. */
  turn: number;
  turnMarginNats: number;
  /** What the log's likelihood loses without each group. */
  support: Record<TermGroup, number>;
  /** With every term: from the true field to the turned measurement. */
  distortion: ThreeAxis;
  /** From the measured field to the true one, the turn included and the omitted groups not. */
  correction: ThreeAxis;
  /** Positive when the compass is late against the IMU. */
  lagS: number;
  /** Of the corrected heading round a level circle, at the mean load. */
  circleSigmaDeg: number;
  /** Each sample, corrected by a fit to the alternate blocks of time. */
  heldOut: Vector3[];
}

/** Fits: turn·measured = expected + Σ value·effect. Every term is kept under its prior, which predicts better than choosing. */
export function fitToAttitude(
  attitude: Attitude,
  earthUt: Vector3,
  samples: FieldSample[],
  { turns, earthSigmaUt, omitted, onProgress }: FitOptions,
): AttitudeFit {
  const priors = { ...PRIOR_SIGMAS, site: Math.hypot(PRIOR_SIGMAS.site, earthSigmaUt) };
  const noise = { whiteUt: FIRST_NOISE_UT, disturbanceUt: FIRST_NOISE_UT };
  const first: JointModel = { attitude, earthUt, matrix: IDENTITY, noise, spikesUt: new Map() };
  const firstSums = jointSums(first, samples);
  const firstTurn = turns[rankTurns(firstSums, turns, priors).turn];
  const firstValues = solve(firstSums, firstTurn, priors).values;
  // The first solution shows the matrix, the spikes and the noise.
  const residualsUt = samples.map((sample) => residualUt(sample, firstTurn, firstValues));
  const model = { ...first, matrix: distortionOf(firstValues).matrix, spikesUt: spikesOf(samples, residualsUt) };
  model.noise = tuned(noise, NOISE_BOUNDS, 2, (trial) => {
    onProgress?.(0.2);
    return residualLogLikelihood({ ...model, noise: trial }, samples, residualsUt);
  });
  onProgress?.(0.6);

  // A fault far beyond its prior would be shared out among the other terms.
  for (const group of ['offset', 'load'] as const) {
    priors[group] = Math.max(priors[group], rootMeanSquare(firstValues.filter((_, i) => TERMS[i].group === group)));
  }
  const sums = jointSums(model, samples);
  const ranked = rankTurns(sums, turns, priors);
  const turn = turns[ranked.turn];
  const whole = solve(sums, turn, priors);
  const lossOf = (group: TermGroup): number => whole.logEvidence - solve(sums, turn, priors, [group]).logEvidence;
  const support = Object.fromEntries(GROUPS.map((group) => [group, lossOf(group)])) as Priors;
  const without = omitted(support, ranked.turn);
  const correctionOf = ({ values }: Solution): ThreeAxis => compose(invert(distortionOf(values)), linear(turn));
  const kept = solve(sums, turn, priors, without);

  const halfOf = ({ timeS }: FieldSample): number => Math.floor((timeS - samples[0].timeS) / BLOCK_S) % 2;
  const fromOtherHalf = [0, 1].map((half) => {
    onProgress?.(0.75 + half / 8);
    const others = samples.filter((sample) => halfOf(sample) !== half);
    return correctionOf(solve(jointSums(model, others), turn, priors, without));
  });
  return {
    ...ranked,
    support,
    distortion: distortionOf(whole.values),
    correction: correctionOf(kept),
    lagS: whole.values[TERMS.findIndex(({ group }) => group === 'lag')],
    circleSigmaDeg: circleSigmaDeg(kept, earthUt, mean(samples.map(({ load }) => load))),
    heldOut: samples.map((sample) => correctField(fromOtherHalf[halfOf(sample)], sample.measured, sample.load)),
  };
}

function rankTurns(sums: NormalSums, turns: Matrix3[], priors: Priors): Pick<AttitudeFit, 'turn' | 'turnMarginNats'> {
  const nats = turns.map((turn, index) => solve(sums, turn, priors).logEvidence - (index > 0 ? SUPPORT_NATS : 0));
  const turn = Math.max(0, nats.indexOf(Math.max(...nats)));
  const rivals = nats.filter((_, index) => angleBetweenDeg(turns[index], turns[turn]) > DISTINCT_DEG);
  return { turn, turnMarginNats: nats[turn] - Math.max(...rivals) };
}

function residualUt(sample: FieldSample, turn: Matrix3, values: number[]): Vector3 {
  const apartUt = plus(apply(turn, sample.measured), sample.expected, -1);
  return TERMS.reduce((left, term, i) => plus(left, term.effect(sample), -values[i]), apartUt);
}

function spikesOf(samples: FieldSample[], residualsUt: Vector3[]): JointModel['spikesUt'] {
  const jumpsUt = residualsUt.map((residual, i) => {
    const near = residualsUt.slice(Math.max(0, i - 2), i + 3);
    return norm(vectorOf((axis) => residual[axis] - median(near.map((each) => each[axis]))));
  });
  const limitUt = SPIKE_SIGMAS * Math.max(FIRST_NOISE_UT, median(jumpsUt));
  return new Map(samples.flatMap((sample, i) => (jumpsUt[i] > limitUt ? [[sample, jumpsUt[i]]] : [])));
}

function circleSigmaDeg({ varianceOf }: Solution, earthUt: Vector3, load: number): number {
  const variances = Array.from({ length: 12 }, (_, sector) => {
    const expected = applyTransposed(rotationFromEuler([0, 0, 30 * sector]), earthUt);
    const across = [-expected[1], expected[0], 0];
    return varianceOf(TERMS.map((term) => dot(across, term.effect({ expected, load })) / dot(across, across)));
  });
  return Math.sqrt(mean(variances)) * DEG_PER_RAD;
}
