import { type Equation, UNKNOWNS } from './equations.ts';

/** A pivot this small beside its diagonal element means that the equations leave an unknown open. */
const SINGULAR_PIVOT = 1e-11;

/** Weighted least squares in four unknowns, written out because it runs many times an epoch. */
export class NormalEquations {
  /** The lower triangle, row by row. After `solve` it holds L of LDLᵀ, with D on the diagonal. */
  private readonly matrix = new Float64Array(10);
  private readonly right = new Float64Array(UNKNOWNS);

  clear(): void {
    for (let i = 0; i < 10; i++) this.matrix[i] = 0;
    for (let i = 0; i < UNKNOWNS; i++) this.right[i] = 0;
  }

  add(row: Equation, weight: number): void {
    const { matrix: m, right } = this;
    const east = row.east * weight;
    const north = row.north * weight;
    const up = row.up * weight;
    const clock = row.clock * weight;
    m[0] += east * row.east;
    m[1] += north * row.east;
    m[2] += north * row.north;
    m[3] += up * row.east;
    m[4] += up * row.north;
    m[5] += up * row.up;
    m[6] += clock * row.east;
    m[7] += clock * row.north;
    m[8] += clock * row.up;
    m[9] += clock * row.clock;
    right[0] += east * row.value;
    right[1] += north * row.value;
    right[2] += up * row.value;
    right[3] += clock * row.value;
  }

  /** False if the equations are singular. */
  solve(x: Float64Array): boolean {
    if (!this.factor()) return false;
    this.substitute(this.right[0], this.right[1], this.right[2], this.right[3], x);
    return true;
  }

  /** After `solve`: the variance of the fitted value of an equation. */
  fittedVariance(row: Equation): number {
    const m = this.matrix;
    const y1 = row.north - m[1] * row.east;
    const y2 = row.up - m[3] * row.east - m[4] * y1;
    const y3 = row.clock - m[6] * row.east - m[7] * y1 - m[8] * y2;
    return (row.east * row.east) / m[0] + (y1 * y1) / m[2] + (y2 * y2) / m[5] + (y3 * y3) / m[9];
  }

  /** After `solve`: the covariance of the unknowns, as rows. */
  invert(covariance: Float64Array[]): void {
    this.substitute(1, 0, 0, 0, covariance[0]);
    this.substitute(0, 1, 0, 0, covariance[1]);
    this.substitute(0, 0, 1, 0, covariance[2]);
    this.substitute(0, 0, 0, 1, covariance[3]);
  }

  private factor(): boolean {
    const m = this.matrix;
    const least = SINGULAR_PIVOT * (m[0] + m[2] + m[5] + m[9]);
    m[1] /= m[0];
    m[3] /= m[0];
    m[6] /= m[0];
    m[2] -= m[1] * m[1] * m[0];
    m[4] = (m[4] - m[3] * m[1] * m[0]) / m[2];
    m[7] = (m[7] - m[6] * m[1] * m[0]) / m[2];
    m[5] -= m[3] * m[3] * m[0] + m[4] * m[4] * m[2];
    m[8] = (m[8] - m[6] * m[3] * m[0] - m[7] * m[4] * m[2]) / m[5];
    m[9] -= m[6] * m[6] * m[0] + m[7] * m[7] * m[2] + m[8] * m[8] * m[5];
    return m[0] > least && m[2] > least && m[5] > least && m[9] > least;
  }

  private substitute(b0: number, b1: number, b2: number, b3: number, x: Float64Array): void {
    const m = this.matrix;
    const y1 = b1 - m[1] * b0;
    const y2 = b2 - m[3] * b0 - m[4] * y1;
    x[3] = (b3 - m[6] * b0 - m[7] * y1 - m[8] * y2) / m[9];
    x[2] = y2 / m[5] - m[8] * x[3];
    x[1] = y1 / m[2] - m[4] * x[2] - m[7] * x[3];
    x[0] = b0 / m[0] - m[1] * x[1] - m[3] * x[2] - m[6] * x[3];
  }
}
