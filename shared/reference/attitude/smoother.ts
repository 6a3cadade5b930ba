import { ErrorFilter, type Noise } from './error-filter.ts';
import { type Linearised, MOVED, MOVING, STATES, YAW } from './navigation.ts';

export function logLikelihood(models: Linearised[], noise: Noise): number {
  const filter = new ErrorFilter(noise).startAt(models[0]);
  for (const model of models) {
    filter.measureVelocity(model);
    filter.advance(model);
  }
  return filter.logLikelihood;
}

/** What the filter leaves of each node: its estimate and covariance, then each axis's spread, innovation and variance. */
const UPDATES_AT = STATES + STATES ** 2;
const UPDATE_SIZE = STATES + 2;
const RECORD_SIZE = UPDATES_AT + 3 * UPDATE_SIZE;

export function smootherRecords(nodes: number): Float64Array {
  return new Float64Array(nodes * RECORD_SIZE);
}

export function errorsAt(records: Float64Array, node: number): Float64Array {
  return records.subarray(node * RECORD_SIZE, node * RECORD_SIZE + STATES);
}

/**
 * Leaves the errors given the whole log in `records`, and on request gives the yaw's variances. This is the Rauch–Tung–Striebel
 * smoother in its adjoint form (Bryson and Frazier), which inverts no matrix.
 */
export function smooth(models: Linearised[], noise: Noise, records: Float64Array, withVariance = false): Float64Array {
  const filter = new ErrorFilter(noise).startAt(models[0]);
  for (const [k, model] of models.entries()) {
    records.set(filter.errors[0], k * RECORD_SIZE);
    records.set(filter.covariance, k * RECORD_SIZE + STATES);
    filter.measureVelocity(model, (axis) => {
      const at = k * RECORD_SIZE + UPDATES_AT + axis * UPDATE_SIZE;
      records.set(filter.spread, at);
      records[at + STATES] = filter.innovations[0];
      records[at + STATES + 1] = filter.variance;
    });
    filter.advance(model);
  }

  const adjoint = new Float64Array(STATES);
  const information = Array.from({ length: withVariance ? STATES : 0 }, () => new Float64Array(STATES));
  /** Takes the adjoint through a linear map, and its covariance through the same from both sides. */
  const carryBack = (map: (vector: Float64Array) => void): void => {
    map(adjoint);
    information.forEach(map);
    for (let i = 0; i < information.length; i++) {
      for (let j = 0; j < i; j++) [information[i][j], information[j][i]] = [information[j][i], information[i][j]];
    }
    information.forEach(map);
  };
  const first = new Float64Array(MOVED);
  const yawVariances = new Float64Array(models.length);
  for (let k = models.length - 1; k >= 0; k--) {
    const { transition, rows } = models[k];
    carryBack((vector) => {
      for (let i = 0; i < MOVED; i++) [first[i], vector[i]] = [vector[i], 0];
      for (let i = 0; i < MOVED; i++)
        for (let j = 0; j < MOVING; j++) vector[j] += transition[i * MOVING + j] * first[i];
    });
    for (let axis = rows.length - 1; axis >= 0; axis--) {
      const [row, at] = [rows[axis], k * RECORD_SIZE + UPDATES_AT + axis * UPDATE_SIZE];
      const [innovation, variance] = [records[at + STATES], records[at + STATES + 1]];
      carryBack((vector) => addRow(vector, row, -product(records, at, vector) / variance));
      addRow(adjoint, row, innovation / variance);
      for (const [i, line] of information.entries()) addRow(line, row, row[i] / variance);
    }
    const covarianceAt = (i: number): number => k * RECORD_SIZE + STATES * (i + 1);
    for (let i = 0; i < STATES; i++) records[k * RECORD_SIZE + i] += product(records, covarianceAt(i), adjoint);
    const yawAt = covarianceAt(YAW);
    const learnt = information.reduce((sum, line, i) => sum + records[yawAt + i] * product(records, yawAt, line), 0);
    yawVariances[k] = records[yawAt + YAW] - learnt;
  }
  return yawVariances;
}

function product(records: Float64Array, at: number, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < STATES; i++) sum += records[at + i] * vector[i];
  return sum;
}

function addRow(vector: Float64Array, row: number[], factor: number): void {
  for (let i = 0; i < STATES; i++) vector[i] += factor * row[i];
}
