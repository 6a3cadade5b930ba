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
