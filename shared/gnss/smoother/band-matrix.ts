/** Holds an unknown that no equation touches at zero, with a sigma of a kilometre a second. */
const RIDGE = 1e-6;
/** Rounding can eat a pivot that is this small beside its diagonal element. */
const LEAST_PIVOT_SHARE = 1e-13;
/** A row is stored from its diagonal leftwards, in this many places. */
const WIDTH = 16;

/** Normal equations whose rows reach back only a little way, in a pattern that repeats. The cost grows with their number alone. */
export class BandMatrix {
  readonly solution: Float64Array;
  private readonly normal: Float64Array;
  private readonly right: Float64Array;
  /** L of LDLᵀ, with the reciprocal of D on the diagonal. */
  private readonly factor: Float64Array;
  private readonly reduced: Float64Array;
  private readonly inverse: Float64Array;
  private readonly reaches: Int32Array;
  /** For each column of the pattern, how far below the diagonal its elements lie. */
  private readonly below: Int32Array[];
  private readonly line = new Float64Array(WIDTH);

  /** Row i has no element more than `reaches[i % reaches.length]` to the left of its diagonal. */
  constructor(mostRows: number, reaches: readonly number[]) {
    this.normal = new Float64Array(mostRows * WIDTH);
    this.factor = new Float64Array(mostRows * WIDTH);
    this.inverse = new Float64Array(mostRows * WIDTH);
    this.right = new Float64Array(mostRows);
    this.reduced = new Float64Array(mostRows);
    this.solution = new Float64Array(mostRows);
    this.reaches = Int32Array.from(reaches);
    const steps = Int32Array.from({ length: WIDTH - 1 }, (_, i) => i + 1);
    this.below = reaches.map((_, column) => steps.filter((step) => reaches[(column + step) % reaches.length] >= step));
  }

  clear(start: number, end: number): void {
    this.normal.fill(0, start * WIDTH, end * WIDTH);
    this.right.fill(0, start, end);
  }

  /** The row must not come before the column. */
  add(row: number, column: number, value: number): void {
    this.normal[row * WIDTH + row - column] += value;
  }

  addRight(row: number, value: number): void {
    this.right[row] += value;
  }

  /** After `solve`. The row must not come before the column, nor lie beyond its reach. */
  covariance(row: number, column: number): number {
    return this.inverse[row * WIDTH + row - column];
  }

  /** Solves the rows from `start` up to `end`. Earlier rows count as they were when last solved, and are not updated. */
  solve(start: number, end: number): void {
    for (let row = start; row < end; row++) this.eliminate(row);
    for (let column = end - 1; column >= start; column--) this.substitute(column, end);
  }

  /** Moves the rows up by `count`, a whole number of patterns. What the dropped ones said stays in the factor. */
  dropFirst(count: number): void {
    this.factor.copyWithin(0, count * WIDTH);
    this.reduced.copyWithin(0, count);
    this.solution.copyWithin(0, count);
  }

  private eliminate(row: number): void {
    const { normal, factor, reduced, line } = this;
    const at = row * WIDTH;
    const reach = Math.min(this.reaches[row % this.reaches.length], row);
    let pivot = normal[at] + RIDGE;
    let right = this.right[row];
    for (let back = reach; back > 0; back--) {
      const other = at - back * WIDTH;
      let sum = normal[at + back];
      for (let farther = back + 1; farther <= reach; farther++) sum -= line[farther] * factor[other + farther - back];
      const ratio = sum * factor[other];
      line[back] = sum;
      factor[at + back] = ratio;
      pivot -= sum * ratio;
      right -= ratio * reduced[row - back];
    }
    factor[at] = 1 / Math.max(pivot, LEAST_PIVOT_SHARE * normal[at], RIDGE);
    reduced[row] = right;
  }

  /** One unknown, and its column of the inverse within the band (Takahashi's recursion). */
  private substitute(column: number, end: number): void {
    const { factor, inverse, solution, line } = this;
    const steps = this.below[column % this.below.length];
    const at = column * WIDTH;
    let count = steps.length;
    while (count > 0 && column + steps[count - 1] >= end) count--;
    let value = this.reduced[column] * factor[at];
    for (let i = 0; i < count; i++) {
      line[i] = factor[at + steps[i] * (WIDTH + 1)];
      value -= line[i] * solution[column + steps[i]];
    }
    let variance = factor[at];
    for (let i = 0; i < count; i++) {
      const step = steps[i];
      const diagonal = at + step * (WIDTH + 1);
      let sum = 0;
      for (let j = 0; j <= i; j++) sum += line[j] * inverse[diagonal - steps[j]];
      for (let j = i + 1; j < count; j++) sum += line[j] * inverse[at + steps[j] * (WIDTH + 1) - step];
      inverse[diagonal] = -sum;
      variance += line[i] * sum;
    }
    inverse[at] = variance;
    solution[column] = value;
  }
}
