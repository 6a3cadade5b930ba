import type { BandMatrix } from './band-matrix.ts';

/**
 * The unknowns of one epoch, in metres a second, as offsets into its rows of the normal equations.
 * Velocities take three places: east, north and up. The order keeps the band narrow.
 */

/** The clock drift that the phase sees over the interval before the epoch. */
export const PHASE_CLOCK = 0;
/** The velocity halfway through that interval. */
export const MIDDLE = 1;
/** The oscillator's mean drift over it. */
export const DRIFT = 4;
/** The velocity at the epoch. */
export const END = 5;
/** The velocity and the clock drift that the Doppler sees, which sway about the true ones. */
export const SEEN = 8;
export const DOPPLER_CLOCK = 11;
export const UNKNOWNS = 12;

/** The velocity at the epoch before, and halfway to that. */
export const START = END - UNKNOWNS;
export const EARLIER = MIDDLE - UNKNOWNS;

/** How far back each unknown shares an equation with another. */
export const REACHES = [7, 12, 13, 12, 12, 12, 13, 14, 15, 15, 15, 12];

/**
 * Every signal of one kind sees the same four unknowns: a velocity and a clock drift. So their equations are summed
 * in four dimensions, and only the sums meet the band. A block holds a symmetric matrix's lower triangle, then a vector.
 */
export const BLOCK_SIZE = 14;
export const VECTOR = 10;
const CLOCK_ROW = 6;
const CLOCK_DIAGONAL = 9;
const AT = Int32Array.of(0, 1, 3, 1, 2, 4, 3, 4, 5);

/** A phase step sees the mean velocity over its interval, by Simpson's rule. */
const SPAN = Int32Array.of(START, MIDDLE, END);
const SHARES = Float64Array.of(1 / 6, 4 / 6, 1 / 6);

export function addDopplerBlock(matrix: BandMatrix, row: number, block: Float64Array): void {
  for (let i = 0, at = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) matrix.add(row + SEEN + i, row + SEEN + j, block[at++]);
    matrix.addRight(row + SEEN + i, block[VECTOR + i]);
  }
}

/** Fills the block with the covariance and the solution. */
export function readDopplerBlock(matrix: BandMatrix, row: number, block: Float64Array): void {
  for (let i = 0, at = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) block[at++] = matrix.covariance(row + SEEN + i, row + SEEN + j);
    block[VECTOR + i] = matrix.solution[row + SEEN + i];
  }
}

export function addPhaseBlock(matrix: BandMatrix, row: number, block: Float64Array): void {
  const clock = row + PHASE_CLOCK;
  matrix.add(clock, clock, block[CLOCK_DIAGONAL]);
  matrix.addRight(clock, block[VECTOR + 3]);
  for (let a = 0; a < 3; a++) {
    for (let i = 0; i < 3; i++) {
      const own = row + SPAN[a] + i;
      matrix.addRight(own, SHARES[a] * block[VECTOR + i]);
      matrix.add(Math.max(own, clock), Math.min(own, clock), SHARES[a] * block[CLOCK_ROW + i]);
      for (let b = 0; b <= a; b++) {
        const share = SHARES[a] * SHARES[b];
        for (let j = b < a ? 2 : i; j >= 0; j--) matrix.add(own, row + SPAN[b] + j, share * block[AT[3 * i + j]]);
      }
    }
  }
}

export function readPhaseBlock(matrix: BandMatrix, row: number, block: Float64Array): void {
  const clock = row + PHASE_CLOCK;
  for (let at = 0; at < BLOCK_SIZE; at++) block[at] = 0;
  block[CLOCK_DIAGONAL] = matrix.covariance(clock, clock);
  block[VECTOR + 3] = matrix.solution[clock];
  for (let a = 0; a < 3; a++) {
    for (let i = 0; i < 3; i++) {
      const own = row + SPAN[a] + i;
      block[VECTOR + i] += SHARES[a] * matrix.solution[own];
      block[CLOCK_ROW + i] += SHARES[a] * matrix.covariance(Math.max(own, clock), Math.min(own, clock));
      for (let b = 0; b <= a; b++) {
        const share = SHARES[a] * SHARES[b];
        for (let j = b < a ? 2 : i; j >= 0; j--)
          block[AT[3 * i + j]] += (b < a && i === j ? 2 : 1) * share * matrix.covariance(own, row + SPAN[b] + j);
      }
    }
  }
}
