import type { TrackedSignal } from './tracked-sky.ts';

/** Every fit has these unknowns, in metres or in metres a second. */
export const EAST = 0;
export const NORTH = 1;
export const UP = 2;
export const CLOCK = 3;
export const UNKNOWNS = 4;

/** One linear equation: a measurement, or an assumption about the unknowns. */
export class Equation {
  east = Number.NaN;
  north = Number.NaN;
  up = Number.NaN;
  clock = Number.NaN;
  value = Number.NaN;
  variance = Number.NaN;
  /** The variance before the signal's own record was taken into account. */
  modelVariance = Number.NaN;
  /** Below one where several signals of a satellite share their errors. */
  share = Number.NaN;
  /** Null for an assumption. */
  signal: TrackedSignal | null = null;
  /** Set by the fit. Trust falls from one towards zero as the residual grows. */
  residual = Number.NaN;
  trust = Number.NaN;
  weight = Number.NaN;
  leverage = Number.NaN;
}

/** The correlation between the errors of two signals from one satellite. */
const SIBLING_CORRELATION = 0.4;

/** A list of equations that is refilled at each epoch without allocating. Measurements come before assumptions. */
export class Equations {
  readonly rows: Equation[] = [];
  count = 0;
  measurements = 0;
  satellites = 0;

  clear(): void {
    this.count = this.measurements = this.satellites = 0;
  }

  /** `value` is measured less modelled, for the line of sight of this epoch. Add a satellite's signals together. */
  measure(signal: TrackedSignal, value: number, modelVariance: number): void {
    const { east, north, up } = signal.satellite.now;
    const row = this.assume(-east, -north, -up, 1, value, modelVariance);
    row.signal = signal;
    let first = this.measurements++;
    while (first > 0 && this.rows[first - 1].signal?.satellite === signal.satellite) first--;
    const siblings = this.measurements - first - 1;
    for (let i = first; i < this.measurements; i++) this.rows[i].share = 1 / (1 + SIBLING_CORRELATION * siblings);
    if (siblings === 0) this.satellites++;
  }

  assume(east: number, north: number, up: number, clock: number, value: number, variance: number): Equation {
    if (this.count === this.rows.length) this.rows.push(new Equation());
    const row = this.rows[this.count++];
    row.east = east;
    row.north = north;
    row.up = up;
    row.clock = clock;
    row.value = value;
    row.variance = row.modelVariance = variance;
    row.share = 1;
    row.signal = null;
    return row;
  }
}

/** A pivot this small beside its diagonal element means that the equations leave an unknown open. */
const SINGULAR_PIVOT = 1e-11;

/** Weighted least squares in four unknowns, written out because it runs many times an epoch. */
export class NormalEquations {
  /** The lower triangle of LDLᵀ, row by row, with D on the diagonal. */
  private readonly factor = new Float64Array(10);

  /** Solves the first `count` rows, each by its weight. False if they are singular. */
  solve(rows: Equation[], count: number, x: Float64Array): boolean {
    // Summed in locals, which stay in registers: e, n, u and c are the unknowns, and v the value.
    let ee = 0;
    let ne = 0;
    let nn = 0;
    let ue = 0;
    let un = 0;
    let uu = 0;
    let ce = 0;
    let cn = 0;
    let cu = 0;
    let cc = 0;
    let ev = 0;
    let nv = 0;
    let uv = 0;
    let cv = 0;
    for (let i = 0; i < count; i++) {
      const { east, north, up, clock, value, weight } = rows[i];
      const e = east * weight;
      const n = north * weight;
      const u = up * weight;
      const c = clock * weight;
      ee += e * east;
      ne += n * east;
      nn += n * north;
      ue += u * east;
      un += u * north;
      uu += u * up;
      ce += c * east;
      cn += c * north;
      cu += c * up;
      cc += c * clock;
      ev += e * value;
      nv += n * value;
      uv += u * value;
      cv += c * value;
    }
    const m = this.factor;
    m[0] = ee;
    m[1] = ne / ee;
    m[3] = ue / ee;
    m[6] = ce / ee;
    m[2] = nn - m[1] * ne;
    m[4] = (un - m[3] * ne) / m[2];
    m[7] = (cn - m[6] * ne) / m[2];
    m[5] = uu - m[3] * ue - m[4] * m[4] * m[2];
    m[8] = (cu - m[6] * ue - m[7] * m[4] * m[2]) / m[5];
    m[9] = cc - m[6] * ce - m[7] * m[7] * m[2] - m[8] * m[8] * m[5];
    if (!(Math.min(ee, m[2], m[5], m[9]) > SINGULAR_PIVOT * (ee + nn + uu + cc))) return false;
    this.substitute(ev, nv, uv, cv, x);
    return true;
  }

  /** After `solve`: the variance of the fitted value of an equation. */
  fittedVariance(row: Equation): number {
    const m = this.factor;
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

  private substitute(b0: number, b1: number, b2: number, b3: number, x: Float64Array): void {
    const m = this.factor;
    const y1 = b1 - m[1] * b0;
    const y2 = b2 - m[3] * b0 - m[4] * y1;
    x[3] = (b3 - m[6] * b0 - m[7] * y1 - m[8] * y2) / m[9];
    x[2] = y2 / m[5] - m[8] * x[3];
    x[1] = y1 / m[2] - m[4] * x[2] - m[7] * x[3];
    x[0] = b0 / m[0] - m[1] * x[1] - m[3] * x[2] - m[6] * x[3];
  }
}
