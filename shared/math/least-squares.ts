import type { Interval } from './statistics/interval.ts';
import { intervalAround, jackknifeUncertainty, type Uncertainty } from './statistics/interval.ts';
import { mean, median } from './statistics/samples.ts';

/** A pivot this much smaller than its column's own sum of squares means that the other columns already give it. */
const SMALLEST_RELATIVE_PIVOT = 1e-11;
/** Errors stay alike for some seconds, and a shorter block would be predicted by its neighbours' errors. */
const BLOCKS = { most: 20, fewest: 5, shortestS: 8, fewestRows: 4 };

/** The weighted sums of products of some columns: all that a least-squares fit, or its score, needs of the rows. */
export class NormalSums {
  readonly size: number;
  /** The lower triangle, row by row in a square. */
  private readonly sums: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.sums = new Float64Array(size * size);
  }

  add(row: ArrayLike<number>, weight = 1): void {
    const { size, sums } = this;
    for (let a = 0; a < size; a++) {
      const weighted = weight * row[a];
      if (weighted !== 0) for (let b = 0; b <= a; b++) sums[a * size + b] += weighted * row[b];
    }
  }

  /** These sums with `times` the other's added. */
  plus(other: NormalSums, times = 1): NormalSums {
    const result = new NormalSums(this.size);
    for (let i = 0; i < this.sums.length; i++) result.sums[i] = this.sums[i] + times * other.sums[i];
    return result;
  }

  at(a: number, b: number): number {
    return a >= b ? this.sums[a * this.size + b] : this.sums[b * this.size + a];
  }

  /** The sum of products about the two columns' means. The last column must be of ones. */
  centredAt(a: number, b: number): number {
    const ones = this.size - 1;
    return this.at(a, b) - (this.at(a, ones) * this.at(b, ones)) / this.at(ones, ones);
  }

  /**
   * Cholesky's factors of the `used` columns. `ridge` has one over the prior variance of each column's coefficient.
   * Everything is NaN when the rows do not determine the coefficients.
   */
  factor(used: number[], ridge: number[] = []): { solve(right: number[]): number[]; logDeterminant(): number } {
    const count = used.length;
    const lower = new Array<number>(count * count).fill(0);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b <= a; b++) {
        const whole = this.at(used[a], used[b]) + (a === b ? (ridge[used[a]] ?? 0) : 0);
        let sum = whole;
        for (let c = 0; c < b; c++) sum -= lower[a * count + c] * lower[b * count + c];
        if (a > b) lower[a * count + b] = sum / lower[b * count + b];
        else lower[a * count + a] = sum > SMALLEST_RELATIVE_PIVOT * whole ? Math.sqrt(sum) : Number.NaN;
      }
    }
    return {
      solve(right) {
        const solution = [...right];
        for (let a = 0; a < count; a++) {
          for (let b = 0; b < a; b++) solution[a] -= lower[a * count + b] * solution[b];
          solution[a] /= lower[a * count + a];
        }
        for (let a = count - 1; a >= 0; a--) {
          for (let b = a + 1; b < count; b++) solution[a] -= lower[b * count + a] * solution[b];
          solution[a] /= lower[a * count + a];
        }
        return solution;
      },
      logDeterminant: () => used.reduce((sum, _, a) => sum + 2 * Math.log(lower[a * count + a]), 0),
    };
  }

  /** The coefficients of the `used` columns that best give the `target` column. */
  solve(used: number[], target: number, ridge: number[] = []): number[] {
    return this.factor(used, ridge).solve(used.map((column) => this.at(column, target)));
  }

  /** The weighted sum of the squares that the coefficients leave of the target. */
  loss(used: number[], target: number, coefficients: number[]): number {
    let sum = this.at(target, target);
    for (let a = 0; a < used.length; a++) {
      let row = -2 * this.at(used[a], target);
      for (let b = 0; b < used.length; b++) row += this.at(used[a], used[b]) * coefficients[b];
      sum += coefficients[a] * row;
    }
    return Math.max(0, sum);
  }
}

export interface HeldOutFit {
  /** One for each term, and zero for those that are not used. */
  coefficients: number[];
  /** The same with each block left out in turn. */
  withoutBlock: number[][];
  /** What each block is missed by, when it is left out. */
  losses: number[];
  loss: number;
}

export interface Estimate {
  value: number;
  sigma: number;
  interval: Interval;
}

/** Weighted linear least squares that keeps its sums by block of time, so that any terms can be tried on unseen blocks. */
export class BlockedRegression {
  /** For each term, per unit of weight: the mean square of a column whose coefficient it halves. */
  private readonly ridge: number[];
  private readonly terms: number[];
  private readonly blocks: NormalSums[];
  private readonly row: Float64Array;
  private weight = 0;
  private summed: { total: NormalSums; others: NormalSums[] } | null = null;

  constructor(terms: number, blocks: number, ridge: number[] = []) {
    this.terms = [...new Array(terms).keys()];
    this.blocks = Array.from({ length: blocks }, () => new NormalSums(terms + 1));
    this.row = new Float64Array(terms + 1);
    this.ridge = ridge;
  }

  add(block: number, regressors: ArrayLike<number>, value: number, weight: number): void {
    for (let term = 0; term < this.terms.length; term++) this.row[term] = regressors[term];
    this.row[this.terms.length] = value;
    this.blocks[block].add(this.row, weight);
    this.weight += weight;
    this.summed = null;
  }

  /** One coefficient for each term. Those used are NaN when they are not determined. */
  solve(used = this.terms, blocksLeftOut: number[] = []): number[] {
    const kept = blocksLeftOut.reduce((sums, block) => sums.plus(this.blocks[block], -1), this.sums().total);
    return this.solveFrom(kept, used);
  }

  /** The terms in `given` are not fitted, and keep the coefficients given. */
  heldOut(used = this.terms, given = new Map<number, number>()): HeldOutFit {
    const { total, others } = this.sums();
    const [coefficients, ...withoutBlock] = [total, ...others].map((sums) => this.solveFrom(sums, used, given));
    const all = [...used, ...given.keys()];
    const losses = this.blocks.map((sums, block) => {
      const trained = all.map((term) => withoutBlock[block][term]);
      return sums.loss(all, this.terms.length, trained);
    });
    return { coefficients, withoutBlock, losses, loss: losses.reduce((sum, loss) => sum + loss, 0) };
  }

  /** Of each term, by the jackknife. Infinite for terms that rest on a single block. */
  uncertainties(): Uncertainty[] {
    const { withoutBlock } = this.heldOut();
    return this.terms.map((term) => {
      const estimates = withoutBlock.map((solution) => solution[term]);
      const { sigma, freedom } = jackknifeUncertainty(estimates);
      return { sigma: estimates.some(Number.isNaN) ? Number.POSITIVE_INFINITY : sigma, freedom };
    });
  }

  private sums(): { total: NormalSums; others: NormalSums[] } {
    if (this.summed) return this.summed;
    const total = this.blocks.reduce((sum, block) => sum.plus(block));
    this.summed = { total, others: this.blocks.map((block) => total.plus(block, -1)) };
    return this.summed;
  }

  private solveFrom(sums: NormalSums, used: number[], given = new Map<number, number>()): number[] {
    const ridge = this.ridge.map((value) => value * this.weight);
    const right = used.map((term) => sums.at(term, this.terms.length));
    for (const [other, value] of given)
      for (let i = 0; i < used.length; i++) right[i] -= value * sums.at(used[i], other);
    const solution = sums.factor(used, ridge).solve(right);
    const all = this.terms.map((term) => given.get(term) ?? 0);
    for (let i = 0; i < used.length; i++) all[used[i]] = solution[i];
    return all;
  }
}

/** The regression of `target` on the columns. `blocks` has each row's block. Rows with an unknown value are passed over. */
export function regress(
  columns: Float64Array[],
  target: Float64Array,
  weights: Float64Array,
  blocks: ArrayLike<number>,
  ridge: number[] = [],
): BlockedRegression {
  const regression = new BlockedRegression(columns.length, (blocks[target.length - 1] ?? 0) + 1, ridge);
  const regressors = new Float64Array(columns.length);
  for (let i = 0; i < target.length; i++) {
    let sum = target[i] + weights[i];
    for (let c = 0; c < columns.length; c++) sum += regressors[c] = columns[c][i];
    if (!Number.isNaN(sum)) regression.add(blocks[i] ?? 0, regressors, target[i], weights[i]);
  }
  return regression;
}

/** Each row's block of time, for holding out. The blocks have equal sums of `sizes`. */
export function timeBlocks(timeS: Float64Array, sizes: Float64Array = timeS.map(() => 1)): Float64Array {
  const possible = Math.min(timeS.length / BLOCKS.fewestRows, (timeS[timeS.length - 1] - timeS[0]) / BLOCKS.shortestS);
  const count = Math.max(BLOCKS.fewest, Math.min(BLOCKS.most, Math.floor(possible)));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let before = 0;
  return sizes.map((size) => {
    before += size;
    return Math.floor((count * (before - size)) / total);
  });
}

/** By how many standard errors the first fit misses the blocks less than the second. */
export function advantage(better: HeldOutFit, worse: HeldOutFit): number {
  // As shares, so that one block with a huge gain does not pass for scatter.
  const gains = better.losses.map((loss, i) => (worse.losses[i] - loss) / (worse.losses[i] + loss) || 0);
  const gain = mean(gains);
  return gain / Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / (gains.length - 1)) || 0;
}

/** Any figure that follows from the coefficients, with the jackknife's uncertainty. */
export function estimateFrom(fit: HeldOutFit, figure: (coefficients: number[]) => number): Estimate {
  const value = figure(fit.coefficients);
  const uncertainty = jackknifeUncertainty(fit.withoutBlock.map(figure));
  return { value, sigma: uncertainty.sigma, interval: intervalAround(value, uncertainty) };
}

export function predicted(columns: Float64Array[], coefficients: number[]): Float64Array {
  const values = new Float64Array(columns[0].length);
  columns.forEach((column, c) => {
    if (coefficients[c] !== 0) for (let i = 0; i < values.length; i++) values[i] += coefficients[c] * column[i];
  });
  return values;
}

/** What the coefficients leave of the target. */
export function residualsOf(columns: Float64Array[], target: Float64Array, coefficients: number[]): Float64Array {
  const left = target.slice();
  for (const [c, column] of columns.entries())
    for (let i = 0; i < left.length; i++) left[i] -= coefficients[c] * column[i];
  return left;
}

/** Which of `blocks` contiguous blocks of nearly equal size an item falls in. */
export function blockOf(index: number, count: number, blocks: number): number {
  return Math.floor((index * blocks) / count);
}

/** Cauchy's weight: an error of `scale` counts half. */
export function robustWeight(error: number, scale: number): number {
  return 1 / (1 + (error / scale) ** 2);
}

/** Each row's block, of `count` contiguous ones of nearly equal size. */
export function evenBlocks(rows: number, count: number): Int32Array {
  return new Int32Array(rows).map((_, row) => blockOf(row, rows, count));
}

/** An observed value, and what each term adds to it. */
export type Equation = [value: number, ...regressors: number[]];

/** Fits in rounds, with Cauchy's weights from what the last one left. The first is unweighted, or weighs the values. */
export function regressRobustly(
  all: Equation[],
  { terms = 1, rounds = 4, outlierMedians = 3, blocks = 1, ridge = 0, expectsZero = false },
): BlockedRegression {
  const equations = all.filter((equation) => equation.every(Number.isFinite));
  const [target, ...columns] = Array.from({ length: terms + 1 }, (_, c) =>
    Float64Array.from(equations, (row) => row[c]),
  );
  const [rowBlocks, ridges] = [evenBlocks(target.length, blocks), columns.map(() => ridge)];
  let errors: Float64Array = target.map((value) => (expectsZero ? value : 0));
  for (let round = 1; ; round++) {
    const scale = outlierMedians * median(errors.map(Math.abs)) || 1;
    const weights = errors.map((error) => robustWeight(error, scale));
    const regression = regress(columns, target, weights, rowBlocks, ridges);
    if (round === rounds) return regression;
    errors = residualsOf(columns, target, regression.solve());
  }
}
