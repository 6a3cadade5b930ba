import { LuDecomposition, Matrix } from 'ml-matrix';
import { jackknifeUncertainty, type Uncertainty } from './interval.ts';

/** A pivot this much smaller than the largest means that the data does not determine the terms. */
const SMALLEST_RELATIVE_PIVOT = 1e-11;

/** Weighted linear least squares that keeps its sums by block of time, so that blocks can be left out cheaply. */
export class BlockedRegression {
  private readonly terms: number;
  /** For each block, the normal matrix with the right-hand side as its last column. */
  private readonly sums: Float64Array[];

  constructor(terms: number, blocks: number) {
    this.terms = terms;
    this.sums = Array.from({ length: blocks }, () => new Float64Array(terms * (terms + 1)));
  }

  /** Where a regressor is noisy, an `instrument` for it with independent noise keeps the estimate unbiased. */
  add(block: number, regressors: Float64Array, value: number, weight: number, instruments = regressors): void {
    const sums = this.sums[block];
    for (let row = 0, at = 0; row < this.terms; row++) {
      const weighted = weight * instruments[row];
      for (let column = 0; column < this.terms; column++) sums[at++] += weighted * regressors[column];
      sums[at++] += weighted * value;
    }
  }

  /** All NaN when the terms are not determined. */
  solve(blockLeftOut = -1): number[] {
    const total = new Float64Array(this.terms * (this.terms + 1));
    this.sums.forEach((sums, block) => {
      if (block !== blockLeftOut) for (let i = 0; i < total.length; i++) total[i] += sums[i];
    });
    const augmented = Matrix.from1DArray(this.terms, this.terms + 1, total);
    const factors = new LuDecomposition(augmented.subMatrix(0, this.terms - 1, 0, this.terms - 1));
    const pivots = factors.upperTriangularMatrix.diag().map(Math.abs);
    const determined = Math.min(...pivots) > SMALLEST_RELATIVE_PIVOT * Math.max(...pivots);
    return determined ? factors.solve(augmented.getColumnVector(this.terms)).to1DArray() : pivots.fill(Number.NaN);
  }

  /** Of each term, by the jackknife. Infinite for terms that rest on a single block. */
  uncertainties(): Uncertainty[] {
    const solutions = this.sums.map((_, block) => this.solve(block));
    return Array.from({ length: this.terms }, (_, term) => {
      const estimates = solutions.map((solution) => solution[term]);
      const { sigma, freedom } = jackknifeUncertainty(estimates);
      return { sigma: estimates.some(Number.isNaN) ? Number.POSITIVE_INFINITY : sigma, freedom };
    });
  }
}

/** Which of `blocks` contiguous blocks of nearly equal size an item falls in. */
export function blockOf(index: number, count: number, blocks: number): number {
  return Math.floor((index * blocks) / count);
}

/** Cauchy's weight: an error of `scale` counts half. */
export function robustWeight(error: number, scale: number): number {
  return 1 / (1 + (error / scale) ** 2);
}
