import { NormalSums } from '../../math/least-squares.ts';
import { cross, crossMatrix, type Matrix3, multiply, transpose, type Vector3 } from '../../math/rotations.ts';
import { type Attitude, SIGMA_INFLATION } from '../../reference/attitude/attitude.ts';
import { ErrorFilter } from '../../reference/attitude/error-filter.ts';
import { STATES, TILT } from '../../reference/attitude/navigation.ts';
import { type Conditions, TERMS } from './terms.ts';

const DISTURBANCE_MEMORY_S = 3;
const TIMING_JITTER_S = 0.01;

/** The columns of the sums: what the GNSS leaves, each axis of the field in each row, the expected field, the terms. */
export const [GNSS_COLUMN, FIELD_COLUMNS, EXPECTED_COLUMN, TERM_COLUMNS] = [0, 1, 10, 11];

/** A compass sample with the attitude at its time. Fields are in µT and in the body's axes. */
export interface FieldSample extends Required<Conditions> {
  timeS: number;
  /** The attitude's node before it. */
  node: number;
  measured: Vector3;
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
  columns: number,
  valuesOf: (index: number) => number[][],
  sums?: NormalSums,
  { from, to } = { from: 0, to: attitude.models.length },
): number {
  const furtherSigmas = [0, 1, 2].map(() => noise.disturbanceUt);
  const filter = new ErrorFilter(attitude.noise, { furtherSigmas, columns }).startAt(attitude.models[from]);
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
  runFilter(model, samples, sums.size, valuesOf, sums);
  return sums;
}

export function residualLogLikelihood(model: JointModel, samples: FieldSample[], residualsUt: Vector3[]): number {
  const valuesOf = (index: number): number[][] => residualsUt[index].map((value) => [value]);
  return runFilter(model, samples, 1, valuesOf, undefined, model.attitude.typical);
}
