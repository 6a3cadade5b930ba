import type { BandMatrix } from './band-matrix.ts';
import { END, MIDDLE, PHASE_CLOCK, SEEN, START } from './unknowns.ts';

/**
 * Every signal of one kind sees the same four unknowns: a velocity and a clock drift. So their equations are summed
 * in four dimensions, and only the sums meet the band. A view holds a symmetric matrix's lower triangle, then a vector.
 */
export const VIEW_SIZE = 14;
export const VECTOR = 10;
const CLOCK_ROW = 6;
const CLOCK_DIAGONAL = 9;
const AT = Int32Array.of(0, 1, 3, 1, 2, 4, 3, 4, 5);

/** A phase step sees the mean velocity over its interval, by Simpson's rule. */
const SPAN = Int32Array.of(START, MIDDLE, END);
const SHARES = Float64Array.of(1 / 6, 4 / 6, 1 / 6);

export function addDopplerView(matrix: BandMatrix, row: number, view: Float64Array): void {
  for (let i = 0, at = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) matrix.add(row + SEEN + i, row + SEEN + j, view[at++]);
    matrix.addRight(row + SEEN + i, view[VECTOR + i]);
  }
}

/** Fills the view with the covariance and the solution. */
export function readDopplerView(matrix: BandMatrix, row: number, view: Float64Array): void {
  for (let i = 0, at = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) view[at++] = matrix.covariance(row + SEEN + i, row + SEEN + j);
    view[VECTOR + i] = matrix.solution[row + SEEN + i];
  }
}

export function addPhaseView(matrix: BandMatrix, row: number, view: Float64Array): void {
  const clock = row + PHASE_CLOCK;
  matrix.add(clock, clock, view[CLOCK_DIAGONAL]);
  matrix.addRight(clock, view[VECTOR + 3]);
  for (let a = 0; a < 3; a++) {
    for (let i = 0; i < 3; i++) {
      const own = row + SPAN[a] + i;
      matrix.addRight(own, SHARES[a] * view[VECTOR + i]);
      matrix.add(Math.max(own, clock), Math.min(own, clock), SHARES[a] * view[CLOCK_ROW + i]);
      for (let b = 0; b <= a; b++) {
        const share = SHARES[a] * SHARES[b];
        for (let j = b < a ? 2 : i; j >= 0; j--) matrix.add(own, row + SPAN[b] + j, share * view[AT[3 * i + j]]);
      }
    }
  }
}

export function readPhaseView(matrix: BandMatrix, row: number, view: Float64Array): void {
  const clock = row + PHASE_CLOCK;
  for (let at = 0; at < VIEW_SIZE; at++) view[at] = 0;
  view[CLOCK_DIAGONAL] = matrix.covariance(clock, clock);
  view[VECTOR + 3] = matrix.solution[clock];
  for (let a = 0; a < 3; a++) {
    for (let i = 0; i < 3; i++) {
      const own = row + SPAN[a] + i;
      view[VECTOR + i] += SHARES[a] * matrix.solution[own];
      view[CLOCK_ROW + i] += SHARES[a] * matrix.covariance(Math.max(own, clock), Math.min(own, clock));
      for (let b = 0; b <= a; b++) {
        const share = SHARES[a] * SHARES[b];
        for (let j = b < a ? 2 : i; j >= 0; j--)
          view[AT[3 * i + j]] += (b < a && i === j ? 2 : 1) * share * matrix.covariance(own, row + SPAN[b] + j);
      }
    }
  }
}
