import { NormalSums, sumRows } from './normal-sums.ts';

/** Each side must be long enough to be fitted when one of its blocks is held out. */
const LEAST_SIDE_SHARE = 0.06;
const FEWEST_ROWS_ON_SIDE = 10;
const COARSE_STEPS = 40;

/**
 * The row from which the `changing` columns are best given coefficients of their own. The target is the last column.
 * −1 when there are too few rows.
 */
export function bestSplit(columns: Float64Array[], changing: number[], weights: Float64Array, ridge: number[]): number {
  const margin = Math.max(FEWEST_ROWS_ON_SIDE, Math.ceil(LEAST_SIDE_SHARE * weights.length));
  const [first, last] = [margin, weights.length - margin];
  if (first > last) return -1;
  const zeros = new Float64Array(weights.length);
  const [before, after] = [
    [...columns, ...changing.map(() => zeros)],
    [...columns, ...changing.map((c) => columns[c])],
  ];
  const target = columns.length - 1;
  const used = after.map((_, column) => column).filter((column) => column !== target);
  const weight = weights.reduce((sum, each) => sum + each, 0);
  const ridges = [...ridge.slice(0, target), 0, ...changing.map((column) => ridge[column])].map(
    (each) => each * weight,
  );
  const allAfter = sumRows(after, weights);

  const search = (from: number, to: number, stride: number): number => {
    const moved = new NormalSums(after.length);
    let [best, least, row] = [from, Number.POSITIVE_INFINITY, 0];
    for (let split = from; split <= to; split += stride) {
      for (; row < split; row++) {
        moved.addRow(before, row, weights[row]);
        moved.addRow(after, row, -weights[row]);
      }
      const sums = allAfter.plus(moved);
      const loss = sums.loss(used, target, sums.solve(used, target, ridges));
      if (loss < least) [best, least] = [split, loss];
    }
    return best;
  };
  const stride = Math.ceil((last - first + 1) / COARSE_STEPS);
  const rough = search(first, last, stride);
  return search(Math.max(first, rough - stride), Math.min(last, rough + stride), 1);
}
