import {
  apply,
  cross,
  crossMatrix,
  diagonal,
  IDENTITY,
  type Matrix3,
  plus,
  plusMatrix,
  times,
  type Vector3,
} from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { ThreeAxis } from './model.ts';

/** One sigma of each group before any data. The load's is at a load of 1, so give the load as a share of its peak. */
export const PRIOR_SIGMAS = {
  offset: 15,
  scale: 0.1,
  'soft-iron': 0.03,
  misalignment: 4 * RAD_PER_DEG,
  load: 10,
  lag: 0.05,
  /** The local field's departure from the model. */
  site: 0.2,
};
export type TermGroup = keyof typeof PRIOR_SIGMAS;
export type Priors = Record<TermGroup, number>;

/** What a sample should read, in µT, and what it was taken under. A group that is not fitted needs no more. */
export interface Conditions {
  expected: Vector3;
  load?: number;
  rateRadps?: Vector3;
  /** From the body's axes to north, east and down. */
  attitude?: Matrix3;
}

/** One unknown of: measured = expected + Σ value·effect. */
export interface Term {
  group: TermGroup;
  effect(conditions: Conditions): Vector3;
  /** What a value of 1 adds to the distortion. Lag and site are not the sensor's, and add nothing. */
  adds?: Partial<ThreeAxis>;
}

const ZERO: Vector3 = [0, 0, 0];

function matrixTerm(group: TermGroup, matrix: Matrix3): Term {
  return { group, effect: ({ expected }) => apply(matrix, expected), adds: { matrix } };
}

export const TERMS: Term[] = [
  ...IDENTITY.map((offset): Term => ({ group: 'offset', effect: () => offset, adds: { offset } })),
  matrixTerm('scale', IDENTITY),
  matrixTerm('soft-iron', diagonal([1, -1, 0])),
  matrixTerm('soft-iron', diagonal(times([1, 1, -2], 1 / Math.sqrt(3)))),
  ...IDENTITY.map((axis) => matrixTerm('soft-iron', diagonal(ZERO, axis))),
  ...IDENTITY.map((axis) => matrixTerm('misalignment', crossMatrix(axis))),
  ...IDENTITY.map(
    (perLoad): Term => ({ group: 'load', effect: ({ load = 0 }) => times(perLoad, load), adds: { perLoad } }),
  ),
  { group: 'lag', effect: ({ expected, rateRadps = ZERO }) => cross(rateRadps, expected) },
  ...[0, 1, 2].map((axis): Term => ({ group: 'site', effect: ({ attitude }) => attitude?.[axis] ?? ZERO })),
];

/** From the true field to the measured one, by the values of `terms`. `invert` gives the correction. */
export function distortionOf(values: ArrayLike<number>, terms: Term[] = TERMS): ThreeAxis {
  let [matrix, offset, perLoad] = [IDENTITY, ZERO, ZERO];
  for (const [index, { adds }] of terms.entries()) {
    if (adds?.matrix) matrix = plusMatrix(matrix, adds.matrix, values[index]);
    if (adds?.offset) offset = plus(offset, adds.offset, values[index]);
    if (adds?.perLoad) perLoad = plus(perLoad, adds.perLoad, values[index]);
  }
  return { matrix, offset, perLoad };
}
