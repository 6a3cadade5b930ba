/** The weighted sums of products of some columns: all that a least-squares fit, or its score, needs of the rows. */
export class NormalSums {
  readonly size: number;
  private readonly sums: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.sums = new Float64Array(size * size);
  }

  addRow(columns: Float64Array[], row: number, weight: number): void {
    const { size, sums } = this;
    for (let a = 0; a < size; a++) {
      const weighted = weight * columns[a][row];
      if (weighted !== 0) for (let b = 0; b <= a; b++) sums[a * size + b] += weighted * columns[b][row];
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

  /** The coefficients of the `used` columns that best give the `target` column. `ridge` holds each towards zero. */
  solve(used: number[], target: number, ridge: number[]): number[] {
    const count = used.length;
    const lower = new Array<number>(count * count).fill(0);
    const solution = new Array<number>(count).fill(0);
    for (let a = 0; a < count; a++) {
      let value = this.at(used[a], target);
      for (let b = 0; b <= a; b++) {
        let sum = this.at(used[a], used[b]) + (a === b ? ridge[used[a]] : 0);
        for (let c = 0; c < b; c++) sum -= lower[a * count + c] * lower[b * count + c];
        // An infinite pivot gives a zero coefficient to a column that the rows do not determine.
        if (a === b) lower[a * count + a] = sum > 0 ? Math.sqrt(sum) : Number.POSITIVE_INFINITY;
        else {
          lower[a * count + b] = sum / lower[b * count + b];
          value -= lower[a * count + b] * solution[b];
        }
      }
      solution[a] = value / lower[a * count + a];
    }
    for (let a = count - 1; a >= 0; a--) {
      for (let b = a + 1; b < count; b++) solution[a] -= lower[b * count + a] * solution[b];
      solution[a] /= lower[a * count + a];
    }
    return solution;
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

export function sumRows(columns: Float64Array[], weights: Float64Array, from = 0, to = weights.length): NormalSums {
  const sums = new NormalSums(columns.length);
  for (let row = from; row < to; row++) sums.addRow(columns, row, weights[row]);
  return sums;
}
