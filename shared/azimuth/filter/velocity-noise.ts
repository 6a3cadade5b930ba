import type { Reading } from './manoeuvre-tracker.ts';

/** No source is better than this, whatever it says. */
export const LEAST_VARIANCE_M2PS2 = 1e-6;

/** Horizontal, in m/s and m²/s². */
export interface Velocity {
  east: number;
  north: number;
  varianceEast: number;
  varianceNorth: number;
  covariance: number;
}

export function scaleCovariance(velocity: Velocity, factor: number): Velocity {
  const [varianceEast, varianceNorth] = [factor * velocity.varianceEast, factor * velocity.varianceNorth];
  return { ...velocity, varianceEast, varianceNorth, covariance: factor * velocity.covariance };
}

/** Along an axis, and across it to the right. */
export function resolve(
  { east, north, varianceEast, varianceNorth, covariance }: Velocity,
  axisRad: number,
): { along: number; alongVariance: number; across: number; acrossVariance: number } {
  const sin = Math.sin(axisRad);
  const cos = Math.cos(axisRad);
  const alongVariance = sin * sin * varianceEast + cos * cos * varianceNorth + 2 * sin * cos * covariance;
  return {
    along: east * sin + north * cos,
    alongVariance: Math.max(alongVariance, LEAST_VARIANCE_M2PS2),
    across: east * cos - north * sin,
    acrossVariance: Math.max(varianceEast + varianceNorth - alongVariance, LEAST_VARIANCE_M2PS2),
  };
}

/** The median length of the second difference of white noise in two axes, in sigmas: √6 × √(2 ln 2). */
const MEDIAN_SIGMAS = 2.884;
const FIRST_SCATTER_MPS = 0.1;
const LEAST_SCATTER_MPS = 1e-4;
/** Each row moves the running median by this factor. */
const MEDIAN_STEP = 1.05;
/** The share of each row in the typical variance. */
const TYPICAL_SHARE = 0.1;
/** However much a source scatters, this share of its variance is taken to change too slowly to be averaged away. */
const LEAST_LASTING_SHARE = 0.2;
const LEAST_PASSING_SHARE = 0.05;
/** The median of the square of a Gaussian of variance 1. */
const MEDIAN_SQUARE = 0.455;
const OVERSTATEMENT = { first: 0.25, step: 0.02, most: 0.75 };

/** What a source's velocity errors have been like lately, per axis. */
export class VelocityNoise {
  /** The part that changes from row to row: a running median, which manoeuvres and outliers hardly move. */
  scatterMps = FIRST_SCATTER_MPS;
  /** A running geometric mean of the rows' variances. */
  typicalVariance = Number.NaN;
  /** 0 if the rows that state a large variance are as bad as they say; 1 would be no worse than the typical row. */
  private overstatement = OVERSTATEMENT.first;
  private last = { east: Number.NaN, north: Number.NaN };
  private change = this.last;

  /** The part of the typical variance that no filter can average away. A receiver that smooths has little else. */
  get lastingVariance(): number {
    return Math.max(this.typicalVariance - this.scatterMps ** 2, LEAST_LASTING_SHARE * this.typicalVariance);
  }

  /**
   * The share of a stated variance that is noise to be filtered. The lasting part is not, and a large variance that
   * comes from a few residuals is often far too large.
   */
  discount(variance: number): number {
    const passingShare = Math.max(1 - (this.lastingVariance / this.typicalVariance || 0), LEAST_PASSING_SHARE);
    return passingShare * Math.min(this.typicalVariance / variance || 1, 1) ** this.overstatement;
  }

  /** Learns from a discounted reading, if its own error outweighs that of the expectation. */
  check({ value, variance, expected, expectedVariance }: Reading): void {
    if (Number.isNaN(value) || !(variance > 2 * expectedVariance)) return;
    const better = (value - expected) ** 2 < MEDIAN_SQUARE * (variance + expectedVariance);
    const moved = this.overstatement + (better ? OVERSTATEMENT.step : -OVERSTATEMENT.step);
    this.overstatement = Math.min(Math.max(moved, 0), OVERSTATEMENT.most);
  }

  add({ east, north }: Velocity, variance: number): void {
    const typical = this.typicalVariance || variance;
    this.typicalVariance = typical * (variance / typical) ** TYPICAL_SHARE;
    // Many receivers report exactly zero when parked, which says nothing of their noise under way.
    if (east === 0 && north === 0) return;
    const change = { east: east - this.last.east, north: north - this.last.north };
    const square = (change.east - this.change.east) ** 2 + (change.north - this.change.north) ** 2;
    this.last = { east, north };
    this.change = change;
    if (Number.isNaN(square)) return;
    const larger = square > (MEDIAN_SIGMAS * this.scatterMps) ** 2;
    this.scatterMps = Math.max(this.scatterMps * (larger ? MEDIAN_STEP : 1 / MEDIAN_STEP), LEAST_SCATTER_MPS);
  }
}
