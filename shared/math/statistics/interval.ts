import { ScratchColumn } from '../series/scratch-column.ts';
import { mean } from './samples.ts';

/** A 95% confidence interval that allows for correlation in time. Both ends are NaN when there is too little data. */
export interface Interval {
  low: number;
  high: number;
}

export const UNKNOWN_INTERVAL: Interval = { low: Number.NaN, high: Number.NaN };

/** A standard error, and the degrees of freedom behind it. */
export interface Uncertainty {
  sigma: number;
  freedom: number;
}

const FEWEST_VALUES = 8;
const LARGEST_ERROR_DEG = 180;
const MOST_BLOCKS = 256;
const MOST_COSINES = 24;
const FEWEST_COSINES = 3;
/** A cosine shows the long-run variance only if it is slow against the correlation time. */
const INDEPENDENT_VALUES_PER_COSINE = 8;
/** A few squares usually miss their long tail, and then understate both their mean and its error. */
const SKEW_OF_SQUARES = 4;
const FEWEST_JACKKNIFE_FREEDOM = 3;

const scratch = new ScratchColumn();

export function intervalAround(value: number, { sigma, freedom }: Uncertainty): Interval {
  const reach = studentFactor(freedom) * sigma;
  return { low: value - reach, high: value + reach };
}

export function shifted({ low, high }: Interval, by: number): Interval {
  return { low: low + by, high: high + by };
}

/** A symmetric interval with an independent error of this sigma in it too. */
export function widened({ low, high }: Interval, sigma: number): Interval {
  const reach = Math.hypot((high - low) / 2, studentFactor(Number.POSITIVE_INFINITY) * sigma);
  return { low: (low + high) / 2 - reach, high: (low + high) / 2 + reach };
}

/** The 97.5% point of Student's t, by its series in 1/ν. Within 1% from three degrees of freedom. */
export function studentFactor(freedom: number): number {
  return 1.96 + 2.3723 / freedom + 2.8225 / freedom ** 2 + 2.5558 / freedom ** 3 + 1.5895 / freedom ** 4;
}

/**
 * The uncertainty of the mean of known values in time order. Their slowest cosine components vary as much as the mean does,
 * whatever the correlation at shorter times. The more correlated the values, the fewer components are used.
 */
export function meanUncertainty(values: Float64Array): Uncertainty & { effectiveCount: number } {
  if (values.length < FEWEST_VALUES) return { sigma: Number.NaN, freedom: Number.NaN, effectiveCount: Number.NaN };
  const blocks = new Float64Array(Math.min(MOST_BLOCKS, values.length));
  // About one of the values, so that a large mean does not cost the variance its digits.
  const origin = values[0];
  let sum = 0;
  let sumOfSquares = 0;
  for (let block = 0, i = 0; block < blocks.length; block++) {
    const [start, end] = [i, Math.floor(((block + 1) * values.length) / blocks.length)];
    let blockSum = 0;
    for (; i < end; i++) {
      blockSum += values[i] - origin;
      sumOfSquares += (values[i] - origin) * (values[i] - origin);
    }
    blocks[block] = origin + blockSum / (end - start);
    sum += blockSum;
  }
  const variance = sumOfSquares / values.length - (sum / values.length) ** 2;
  const powers = cosinePowers(blocks);
  const effectiveCount = (used: number): number =>
    variance > 0 ? Math.min(values.length, variance / mean(powers.subarray(0, used))) : values.length;
  const supported = Math.round(effectiveCount(powers.length) / INDEPENDENT_VALUES_PER_COSINE);
  const freedom = Math.max(FEWEST_COSINES, Math.min(powers.length, supported));
  return { sigma: Math.sqrt(mean(powers.subarray(0, freedom))), freedom, effectiveCount: effectiveCount(freedom) };
}

export function cosinePowers(blocks: Float64Array): Float64Array {
  return new Float64Array(Math.min(MOST_COSINES, blocks.length - 1)).map((_, order) => {
    let sum = 0;
    for (let i = 0; i < blocks.length; i++) {
      sum += blocks[i] * Math.cos((Math.PI * (order + 1) * (i + 0.5)) / blocks.length);
    }
    return 2 * (sum / blocks.length) ** 2;
  });
}

export interface RmsEstimate {
  rms: number;
  interval: Interval;
  effectiveCount: number;
}

/** Of the errors of angle that are known, in time order. The interval is made in the logarithm, where a variance is nearly normal. */
export function estimateRms(errors: Float64Array): RmsEstimate {
  const squares = scratch.take(errors.length);
  let [sum, count] = [0, 0];
  for (let i = 0; i < errors.length; i++) if (!Number.isNaN(errors[i])) sum += squares[count++] = errors[i] * errors[i];
  const meanSquare = sum / count;
  const { sigma, freedom, effectiveCount } = meanUncertainty(squares.subarray(0, count));
  const factor = Math.exp(sigma === 0 ? 0 : (studentFactor(freedom) * sigma) / (2 * meanSquare));
  const rms = Math.sqrt(meanSquare);
  const high = Math.min(rms * factor ** (1 + SKEW_OF_SQUARES / effectiveCount), LARGEST_ERROR_DEG);
  return { rms, interval: { low: rms / factor, high }, effectiveCount };
}

/** From the estimates that result when each contiguous block of time is left out in turn. */
export function jackknifeUncertainty(estimates: number[]): Uncertainty {
  const centre = mean(estimates);
  const squares = estimates.map((value) => (value - centre) ** 2);
  const others = estimates.length - 1;
  // A term may rest on a few of the blocks. For n equal ones, the sum of fourth powers is 3/(n + 2) of the squared sum of squares.
  const carrying = (3 * estimates.length * mean(squares) ** 2) / mean(squares.map((square) => square ** 2)) - 2;
  const freedom = Math.min(others, Math.max(FEWEST_JACKKNIFE_FREEDOM, carrying - 1) || others);
  return { sigma: Math.sqrt(others * mean(squares)), freedom };
}
