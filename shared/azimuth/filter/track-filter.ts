import { metresPerDegree } from '../../gnss/geodesy.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import { ROW_METHODS, type TrackRow } from '../../model/track.ts';
import { deriveAzimuth } from '../azimuth.ts';
import type { Estimate, Kalman } from './kalman.ts';
import type { Reading } from './manoeuvre-tracker.ts';
import type { Motion } from './motion-estimator.ts';
import { AXIS, EAST, forgetMotion, forgetPosition, moveOn, NORTH, SPEED, STATES } from './motion-model.ts';

/** However slow the source, the motion model says nothing across a longer silence than this. */
export const LONGEST_COAST_S = 10;

const ASSUMED_SIGMA_POSITION_M = 3;
const LEAST_SIGMA_POSITION_M = 0.01;
/** Position errors last about this long, so more fixes than one in this time add nothing. */
const POSITION_CORRELATION_S = 4;
/** Positions further off than this count for less and less. */
const POSITION_GATE_SIGMAS = 2.5;
/** When they stay this far off for this long, the filter is what is wrong. */
const LOST_SIGMAS = 8;
const LOST_AFTER_S = 5;
/** The time over which a drift from the positions is noticed, and made up. */
const DRIFT_S = 10;
/** A reading that is more likely good than not is taken whole. */
const FULL_TRUST = 0.5;
const LEAST_TRUST = 1e-6;
/** The share of each row in the running geometric mean of the positions' variance. */
const TYPICAL_SHARE = 0.1;

/** Runs the Kalman filter over the rows of one unbroken stretch. */
export class TrackFilter {
  private readonly kalman: Kalman;
  private context: RowContext | null = null;
  private lostS = 0;
  /** The running mean of how far the positions lie from the estimate. */
  private readonly driftM = { east: 0, north: 0 };

  constructor(kalman: Kalman) {
    this.kalman = kalman;
    kalman.clear();
  }

  /** The first row must have a velocity. */
  step(row: TrackRow, motion: Motion, stepS: number): RowContext {
    const { kalman, context: previous } = this;
    const sigmaPositionM = Math.max(row.sigmaPositionM || ASSUMED_SIGMA_POSITION_M, LEAST_SIGMA_POSITION_M);
    const typicalM2 = previous?.positionVariance ?? sigmaPositionM ** 2;
    const context: RowContext = {
      originLatDeg: Number.NaN,
      originLonDeg: Number.NaN,
      motion,
      positionVariance: typicalM2 * (sigmaPositionM ** 2 / typicalM2) ** TYPICAL_SHARE,
    };
    if (previous) {
      moveOn(kalman, stepS, motion, motion.parked || previous.motion.parked, this.driftM2ps(typicalM2));
      this.moveOrigin(previous, context);
    } else forgetMotion(kalman, motion);
    this.takeReading(SPEED, motion.speed);
    this.takeReading(AXIS, motion.axis);
    const hasPosition = Number.isFinite(row.latDeg + row.lonDeg) && row.quality !== FIX_QUALITY.none;
    if (hasPosition) this.takePosition(row, sigmaPositionM ** 2, stepS, context);
    this.context = context;
    return context;
  }

  /** Where velocity and positions disagree for long, by more than the positions' sigma, the positions must win. */
  private driftM2ps(positionVariance: number): number {
    return Math.max(this.driftM.east ** 2 + this.driftM.north ** 2 - 2 * positionVariance, 0) / DRIFT_S;
  }

  /** The origin follows the platform, so the plane of the states is never far from the ellipsoid. */
  private moveOrigin(previous: RowContext, context: RowContext): void {
    const { state } = this.kalman;
    const scale = metresPerDegree(previous.originLatDeg);
    context.originLatDeg = previous.originLatDeg + state[NORTH] / scale.north;
    context.originLonDeg = previous.originLonDeg + state[EAST] / scale.east;
    state[EAST] = state[NORTH] = 0;
  }

  /** Doubt about a reading cuts its gain in proportion. */
  private takeReading(index: number, { value, variance, trust }: Reading): void {
    if (trust < LEAST_TRUST) return;
    const spread = this.kalman.variance(index) + variance;
    const doubt = spread * Math.max(FULL_TRUST / trust - 1, 0);
    this.kalman.update(index, value - this.kalman.state[index], variance + doubt);
  }

  private takePosition(row: TrackRow, variance: number, stepS: number, context: RowContext): void {
    const { kalman } = this;
    if (Number.isNaN(context.originLatDeg) || this.lostS > LOST_AFTER_S) {
      forgetPosition(kalman);
      context.originLatDeg = row.latDeg;
      context.originLonDeg = row.lonDeg;
      kalman.state[EAST] = kalman.state[NORTH] = 0;
    }
    const scale = metresPerDegree(context.originLatDeg);
    const eastM = wrap180Deg(row.lonDeg - context.originLonDeg) * scale.east;
    const northM = (row.latDeg - context.originLatDeg) * scale.north;
    const sigmas = Math.sqrt(
      (eastM - kalman.state[EAST]) ** 2 / (kalman.variance(EAST) + variance) +
        (northM - kalman.state[NORTH]) ** 2 / (kalman.variance(NORTH) + variance),
    );
    this.lostS = sigmas > LOST_SIGMAS ? this.lostS + stepS : 0;
    if (sigmas > LOST_SIGMAS) return;
    const share = 1 - Math.exp(-stepS / DRIFT_S);
    this.driftM.east += share * (eastM - kalman.state[EAST] - this.driftM.east);
    this.driftM.north += share * (northM - kalman.state[NORTH] - this.driftM.north);
    const repeats = stepS > 0 ? Math.max(1, POSITION_CORRELATION_S / stepS) : 1;
    const weighted = variance * repeats * Math.max(1, sigmas / POSITION_GATE_SIGMAS) ** 2;
    kalman.update(EAST, eastM - kalman.state[EAST], weighted);
    kalman.update(NORTH, northM - kalman.state[NORTH], weighted);
  }
}

export const FILTER_METHOD = ROW_METHODS.indexOf('filter');
/** The share of the positions' variance that changes too slowly for any filter to average it away. */
const LASTING_POSITION_SHARE = 0.3;

/** What it takes, besides the states, to turn an estimate into a row. */
export interface RowContext {
  /** Of the position states. NaN before the first position. */
  originLatDeg: number;
  originLonDeg: number;
  motion: Motion;
  /** Typical of the source lately, per axis. */
  positionVariance: number;
}

/** Changes the row, and returns it. Its height, vertical speed, quality and satellites stay as they are. */
export function applyEstimate(row: TrackRow, context: RowContext, { state, covariance }: Estimate): TrackRow {
  const varianceOf = (index: number): number => Math.max(covariance[index * (STATES + 1)], 0);
  const scale = metresPerDegree(context.originLatDeg);
  row.latDeg = context.originLatDeg + state[NORTH] / scale.north;
  row.lonDeg = wrap180Deg(context.originLonDeg + state[EAST] / scale.east);
  const positionVariance =
    (varianceOf(EAST) + varianceOf(NORTH)) / 2 + LASTING_POSITION_SHARE * context.positionVariance;
  row.sigmaPositionM = Number.isNaN(row.latDeg) ? Number.NaN : Math.sqrt(positionVariance);

  const { parked, speed, typicalVariance, lastingVariance } = context.motion;
  const along = varianceOf(SPEED) + lastingVariance;
  // At a standstill the axis is arbitrary, and the velocity across it is as uncertain as the source's.
  const across = parked
    ? Math.max(typicalVariance, speed.variance)
    : state[SPEED] ** 2 * varianceOf(AXIS) + lastingVariance;
  const sin = Math.sin(state[AXIS]);
  const cos = Math.cos(state[AXIS]);
  row.veMps = state[SPEED] * sin;
  row.vnMps = state[SPEED] * cos;
  row.varianceEastM2ps2 = sin * sin * along + cos * cos * across;
  row.varianceNorthM2ps2 = cos * cos * along + sin * sin * across;
  row.covarianceEastNorthM2ps2 = sin * cos * (along - across);
  deriveAzimuth(row);
  if (parked) row.azimuthDeg = row.sigmaAzimuthDeg = Number.NaN;
  return row;
}
