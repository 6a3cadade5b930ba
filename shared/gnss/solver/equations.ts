import { NoiseModel } from './noise-model.ts';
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
  /** 1 or 0. */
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
  readonly noise = new NoiseModel();
  count = 0;
  measurements = 0;
  satellites = 0;
  /** Where the latest satellite's measurements begin. */
  private first = 0;

  clear(): void {
    this.count = this.measurements = this.satellites = 0;
  }

  /** `value` is measured less modelled, for the line of sight of this epoch. Add a satellite's signals together. */
  measure(signal: TrackedSignal, value: number, modelVariance: number): void {
    const { east, north, up } = signal.satellite.now;
    const row = this.assume(-east, -north, -up, 1, value, modelVariance * this.noise.factor(signal.index));
    row.modelVariance = modelVariance;
    row.signal = signal;
    const at = this.measurements++;
    if (at === 0 || this.rows[at - 1].signal?.satellite !== signal.satellite) {
      this.first = at;
      this.satellites++;
      return;
    }
    const share = 1 / (1 + SIBLING_CORRELATION * (at - this.first));
    for (let i = this.first; i <= at; i++) {
      this.rows[i].share = share;
      this.rows[i].weight = share / this.rows[i].variance;
    }
  }

  assume(east: number, north: number, up: number, clock: number, value: number, variance: number): Equation {
    if (this.count === this.rows.length) this.rows.push(new Equation());
    const row = this.rows[this.count++];
    row.east = east;
    row.north = north;
    row.up = up;
    row.clock = clock;
    row.value = value;
    row.variance = variance;
    row.weight = 1 / variance;
    row.share = row.trust = 1;
    row.signal = null;
    return row;
  }
}

/** A pivot this small beside its diagonal element means that the equations leave an unknown open. */
const SINGULAR_PIVOT = 1e-11;

/** Weighted least squares in four unknowns, written out because it runs many times an epoch. */
export class NormalEquations {
  /** The lower triangle of LDLᵀ, row by row, with the reciprocals of D on the diagonal. */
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
      ee += e * east;
      ne += n * east;
      nn += n * north;
      ue += u * east;
      un += u * north;
      uu += u * up;
      ev += e * value;
      nv += n * value;
      uv += u * value;
      if (clock === 0) continue;
      ce += e;
      cn += n;
      cu += u;
      cc += weight;
      cv += weight * value;
    }
    const leastPivot = SINGULAR_PIVOT * (ee + nn + uu + cc);
    const m = this.factor;
    m[0] = 1 / ee;
    m[1] = ne * m[0];
    m[3] = ue * m[0];
    m[6] = ce * m[0];
    // Each sum less what the unknowns before it explain.
    nn -= m[1] * ne;
    un -= m[3] * ne;
    cn -= m[6] * ne;
    m[2] = 1 / nn;
    m[4] = un * m[2];
    m[7] = cn * m[2];
    uu -= m[3] * ue + m[4] * un;
    cu -= m[6] * ue + m[7] * un;
    m[5] = 1 / uu;
    m[8] = cu * m[5];
    cc -= m[6] * ce + m[7] * cn + m[8] * cu;
    m[9] = 1 / cc;
    if (!(Math.min(ee, nn, uu, cc) > leastPivot)) return false;
    this.substitute(ev, nv, uv, cv, x);
    return true;
  }

  /** After `solve`: the variance of the fitted value of an equation. */
  fittedVariance(row: Equation): number {
    const m = this.factor;
    const y1 = row.north - m[1] * row.east;
    const y2 = row.up - m[3] * row.east - m[4] * y1;
    const y3 = row.clock - m[6] * row.east - m[7] * y1 - m[8] * y2;
    return row.east * row.east * m[0] + y1 * y1 * m[2] + y2 * y2 * m[5] + y3 * y3 * m[9];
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
    x[3] = (b3 - m[6] * b0 - m[7] * y1 - m[8] * y2) * m[9];
    x[2] = y2 * m[5] - m[8] * x[3];
    x[1] = y1 * m[2] - m[4] * x[2] - m[7] * x[3];
    x[0] = b0 * m[0] - m[1] * x[1] - m[3] * x[2] - m[6] * x[3];
  }
}
