import { NormalSums } from '../../math/least-squares.ts';
import { cross, crossMatrix, dot, type Matrix3, multiply, transpose, type Vector3 } from '../../math/rotations.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { type Attitude, SIGMA_INFLATION } from '../../reference/attitude/attitude.ts';
import { ErrorFilter } from '../../reference/attitude/error-filter.ts';
import { STATES, TILT } from '../../reference/attitude/navigation.ts';
import { type Conditions, type Priors, TERMS, type TermGroup } from './terms.ts';

const DISTURBANCE_MEMORY_S = 3;
const TIMING_JITTER_S = 0.01;

/** The columns of the sums: what the GNSS leaves, each axis of the field in each row, the expected field, the terms. */
const [GNSS_COLUMN, FIELD_COLUMNS, EXPECTED_COLUMN, TERM_COLUMNS] = [0, 1, 10, 11];

/** A compass sample with the attitude at its time. Fields are in µT and in the body's axes. */
export interface FieldSample extends Required<Conditions> {
  timeS: number;
  /** The attitude's node before it. */
  node: number;
  measured: Vector3;
}

/** The true heading minus that which a field gives, levelled by the sample's attitude. */
export function headingErrorDeg({ attitude: [, , down], expected }: FieldSample, field: Vector3): number {
  const [right, seen] = [cross(down, expected), cross(down, field)];
  return Math.atan2(dot(cross(right, seen), down), dot(right, seen)) * DEG_PER_RAD;
}

export interface JointModel {
  attitude: Attitude;
  /** North, east and down. */
  earthUt: Vector3;
  /** The sensor's matrix, as far as it is known. */
  matrix: Matrix3;
  /** The disturbance is what wanders for seconds. */
  noise: { whiteUt: number; disturbanceUt: number };
  /** The size of each sample that stands out from its neighbours. */
  spikesUt: Map<FieldSample, number>;
}

/**
 * Runs the attitude's filter again with the compass's rows added, so that an error of the attitude is not taken for
 * one of the compass. `valuesOf` gives each column's value in a row.
 */
function runFilter(
  { attitude, earthUt, matrix, noise, spikesUt }: JointModel,
  samples: FieldSample[],
  valuesOf: (index: number) => number[][],
  sums?: NormalSums,
): number {
  // The likelihood alone only tunes the noise, for which the typical stretch is enough.
  const { from, to } = sums ? { from: 0, to: attitude.models.length } : attitude.typical;
  const furtherSigmas = [0, 1, 2].map(() => noise.disturbanceUt);
  const filter = new ErrorFilter(attitude.noise, { furtherSigmas, columns: sums?.size }).startAt(attitude.models[from]);
  const record = (): void => sums?.add(filter.innovations, 1 / (filter.variance * SIGMA_INFLATION ** 2));
  const row = new Array<number>(STATES + 3).fill(0);
  let next = samples.findIndex(({ node }) => node >= from);
  for (let k = from; k < to; k++) {
    const model = attitude.models[k];
    filter.measureVelocity(model, record);
    const sample = samples[next];
    if (sample?.node === k) {
      const byTurn = multiply(matrix, multiply(transpose(sample.attitude), crossMatrix(earthUt)));
      const changeUtps = cross(sample.rateRadps, sample.expected);
      const variance = noise.whiteUt ** 2 + (spikesUt.get(sample) ?? 0) ** 2;
      for (const [axis, values] of valuesOf(next++).entries()) {
        for (let i = 0; i < 3; i++) [row[TILT + i], row[STATES + i]] = [byTurn[axis][i], Number(i === axis)];
        filter.measure(row, values, variance + (TIMING_JITTER_S * changeUtps[axis]) ** 2);
        record();
      }
    }
    filter.advance(model);
    const kept = Math.exp(-model.node.step.durationS / DISTURBANCE_MEMORY_S);
    for (let axis = 0; axis < 3; axis++) filter.fade(STATES + axis, kept, noise.disturbanceUt);
  }
  return filter.logLikelihood;
}

/** The sums of products of the whitened columns. With them, any rotation and any terms are one small solve. */
export function jointSums(model: JointModel, samples: FieldSample[]): NormalSums {
  const sums = new NormalSums(TERM_COLUMNS + TERMS.length);
  const valuesOf = (index: number): number[][] => {
    const sample = samples[index];
    const effects = TERMS.map((term) => term.effect(sample));
    return [0, 1, 2].map((axis) => {
      const values = new Array<number>(sums.size).fill(0);
      for (let i = 0; i < 3; i++) values[FIELD_COLUMNS + 3 * axis + i] = sample.measured[i];
      values[EXPECTED_COLUMN] = sample.expected[axis];
      for (let term = 0; term < effects.length; term++) values[TERM_COLUMNS + term] = effects[term][axis];
      return values;
    });
  };
  runFilter(model, samples, valuesOf, sums);
  return sums;
}

export function residualLogLikelihood(model: JointModel, samples: FieldSample[], residualsUt: Vector3[]): number {
  return runFilter(model, samples, (index) => residualsUt[index].map((value) => [value]));
}

export interface Solution {
  /** One for each of `TERMS`, and zero for those omitted. */
  values: number[];
  logEvidence: number;
  /** The variance of a weighted sum of the values. */
  varianceOf(weights: number[]): number;
}

export function solve(sums: NormalSums, turn: Matrix3, priors: Priors, omitted: TermGroup[] = []): Solution {
  const target = [
    [GNSS_COLUMN, 1],
    [EXPECTED_COLUMN, -1],
    ...turn.flat().map((weight, i) => [FIELD_COLUMNS + i, weight]),
  ];
  const withTarget = (column: number): number =>
    target.reduce((sum, [at, weight]) => sum + weight * sums.at(at, column), 0);
  const used = [...TERMS.keys()].filter((term) => !omitted.includes(TERMS[term].group));
  const columns = used.map((term) => TERM_COLUMNS + term);
  const ridge = Array.from({ length: sums.size }, (_, at) => priors[TERMS[at - TERM_COLUMNS]?.group] ** -2);
  const factors = sums.factor(columns, ridge);
  const right = columns.map(withTarget);
  const found = factors.solve(right);
  const left =
    target.reduce((sum, [at, weight]) => sum + weight * withTarget(at), 0) -
    found.reduce((sum, value, i) => sum + value * right[i], 0);
  const logRidge = columns.reduce((sum, at) => sum + Math.log(ridge[at]), 0);
  return {
    values: TERMS.map((_, term) => found[used.indexOf(term)] ?? 0),
    logEvidence: -(left + factors.logDeterminant() - logRidge) / 2,
    varianceOf: (weights) =>
      factors.solve(used.map((term) => weights[term])).reduce((sum, value, i) => sum + value * weights[used[i]], 0),
  };
}
