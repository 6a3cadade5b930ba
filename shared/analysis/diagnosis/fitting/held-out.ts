import { mean } from '../../../math/statistics/moments.ts';
import { NormalSums, sumRows } from './normal-sums.ts';

const MOST_BLOCKS = 20;
const FEWEST_ROWS_IN_BLOCK = 4;
/** Errors stay alike for some seconds, and a shorter block would be predicted by its neighbours' errors. */
const SHORTEST_BLOCK_S = 8;
const FEWEST_BLOCKS = 5;

export interface HeldOutFit {
  /** One for each column, and zero for those that are not used. */
  coefficients: number[];
  /** The same with each block left out in turn. */
  withoutBlock: number[][];
  /** What each block is missed by, when it is left out. */
  losses: number[];
  loss: number;
}

/** Fits any choice of columns, and scores it on contiguous blocks of time that it was not fitted to. */
export class HeldOut {
  private readonly blocks: NormalSums[];
  private readonly others: NormalSums[];
  private readonly total: NormalSums;
  private readonly ridge: number[];

  /** `ridge` is for each column, and per unit of weight. */
  constructor(columns: Float64Array[], weights: Float64Array, ridge: number[], durationS: number) {
    const possible = Math.min(MOST_BLOCKS, weights.length / FEWEST_ROWS_IN_BLOCK, durationS / SHORTEST_BLOCK_S);
    const count = Math.max(FEWEST_BLOCKS, Math.floor(possible));
    const edge = (block: number): number => Math.floor((block * weights.length) / count);
    this.blocks = Array.from({ length: count }, (_, block) => sumRows(columns, weights, edge(block), edge(block + 1)));
    this.total = this.blocks.reduce((sum, block) => sum.plus(block), new NormalSums(columns.length));
    this.others = this.blocks.map((block) => this.total.plus(block, -1));
    const weight = mean(weights) * weights.length;
    this.ridge = ridge.map((value) => value * weight);
  }

  fit(used: number[], target: number): HeldOutFit {
    const spread = (solution: number[]): number[] => {
      const all = new Array<number>(this.total.size).fill(0);
      for (let i = 0; i < used.length; i++) all[used[i]] = solution[i];
      return all;
    };
    const solutions = this.others.map((sums) => sums.solve(used, target, this.ridge));
    const losses = this.blocks.map((sums, block) => sums.loss(used, target, solutions[block]));
    return {
      coefficients: spread(this.total.solve(used, target, this.ridge)),
      withoutBlock: solutions.map(spread),
      losses,
      loss: losses.reduce((sum, loss) => sum + loss, 0),
    };
  }
}

/** By how many standard errors the first fit misses the blocks less than the second. */
export function advantage(better: HeldOutFit, worse: HeldOutFit): number {
  // As shares, so that one block with a huge gain does not pass for scatter.
  const gains = better.losses.map((loss, i) => (worse.losses[i] - loss) / (worse.losses[i] + loss) || 0);
  const gain = mean(gains);
  return gain / Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / (gains.length - 1)) || 0;
}
