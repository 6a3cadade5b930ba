/** Holds an unknown that no equation touches at zero, with a sigma of a kilometre a second. */
const RIDGE = 1e-6;
/** Rounding can eat a pivot that is this small beside its diagonal element. */
const LEAST_PIVOT_SHARE = 1e-13;
/** A row is stored from its diagonal leftwards, in this many places. */
const WIDTH = 16;
/** The latest rows of the inverse as a full square, and a column of the factor, both by row number modulo the width. */
const RING = WIDTH - 1;
const ring = new Float64Array(WIDTH * WIDTH);
const ringColumn = new Float64Array(WIDTH);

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
    ring.fill(0);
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
    const { factor, inverse, solution } = this;
    const steps = this.below[column % this.below.length];
    const at = column * WIDTH;
    let count = steps.length;
    while (count > 0 && column + steps[count - 1] >= end) count--;
    let value = this.reduced[column] * factor[at];
    for (let i = 0; i < WIDTH; i++) ringColumn[i] = 0;
    for (let i = 0; i < count; i++) {
      const element = factor[at + steps[i] * (WIDTH + 1)];
      ringColumn[(column + steps[i]) & RING] = element;
      value -= element * solution[column + steps[i]];
    }
    const own = column & RING;
    let variance = factor[at];
    for (let i = 0; i < count; i++) {
      const other = (column + steps[i]) & RING;
      const sum = timesRingColumn(other * WIDTH);
      inverse[at + steps[i] * (WIDTH + 1)] = ring[other * WIDTH + own] = ring[own * WIDTH + other] = -sum;
      variance += ringColumn[other] * sum;
    }
    inverse[at] = ring[own * WIDTH + own] = variance;
    solution[column] = value;
  }
}

/** Written out, since it is the smoother's innermost loop. */
function timesRingColumn(at: number): number {
  const a = ring;
  const b = ringColumn;
  return (
    a[at] * b[0] +
    a[at + 1] * b[1] +
    a[at + 2] * b[2] +
    a[at + 3] * b[3] +
    (a[at + 4] * b[4] + a[at + 5] * b[5] + a[at + 6] * b[6] + a[at + 7] * b[7]) +
    (a[at + 8] * b[8] + a[at + 9] * b[9] + a[at + 10] * b[10] + a[at + 11] * b[11]) +
    (a[at + 12] * b[12] + a[at + 13] * b[13] + a[at + 14] * b[14] + a[at + 15] * b[15])
  );
}
