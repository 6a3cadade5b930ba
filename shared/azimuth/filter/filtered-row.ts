import { metresPerDegree } from '../../gnss/geodesy.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { ROW_METHODS, type TrackRow } from '../../model/track.ts';
import { deriveAzimuth } from '../azimuth.ts';
import type { Estimate } from './kalman.ts';
import { AXIS, EAST, NORTH, SPEED, STATES } from './motion-model.ts';
import type { Motion } from './motion-sensor.ts';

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
