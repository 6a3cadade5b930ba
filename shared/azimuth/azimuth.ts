import { DEG_PER_RAD, wrap360Deg } from '../math/series/angles.ts';
import { TRACK_COLUMNS, type TrackRow } from '../model/track.ts';

type HorizontalVelocity = Pick<TrackRow, 'veMps' | 'vnMps'>;
type HorizontalCovariance = Pick<TrackRow, 'varianceEastM2ps2' | 'varianceNorthM2ps2' | 'covarianceEastNorthM2ps2'>;

/** A parked receiver reports up to about this speed, often with its course frozen. */
export const STANDSTILL_MPS = 0.2;
/** About two knots: a boat still steers, and an ordinary receiver's course still means something. */
export const DEFAULT_MIN_SPEED_MPS = 1;
/** Equation 9 is a small-angle result: a speed within this many sigmas of zero has no direction. */
const STANDSTILL_SIGMAS = 2.5;
/** A sigma so poor that it would hide this speed is still reported with its azimuth, to show how poor. */
export const SURELY_MOVING_MPS = 1;

/** Clockwise from true north, in all four quadrants (Li et al. 2017, eq. 4). */
export function azimuthDeg(velocity: HorizontalVelocity): number {
  return wrap360Deg(Math.atan2(velocity.veMps, velocity.vnMps) * DEG_PER_RAD);
}

/** One-sigma azimuth uncertainty: the velocity error across the track, over the speed (eq. 7, with the covariance). */
export function azimuthSigmaDeg({ veMps, vnMps }: HorizontalVelocity, covariance: HorizontalCovariance): number {
  const across =
    vnMps * vnMps * covariance.varianceEastM2ps2 +
    veMps * veMps * covariance.varianceNorthM2ps2 -
    2 * veMps * vnMps * covariance.covarianceEastNorthM2ps2;
  return (Math.sqrt(Math.max(across, 0)) / (veMps * veMps + vnMps * vnMps)) * DEG_PER_RAD;
}

/** `sigmaVelocityMps` is per axis, and may be unknown. */
export function isStandstill(speedMps: number, sigmaVelocityMps: number): boolean {
  return speedMps < STANDSTILL_MPS || speedMps < Math.min(STANDSTILL_SIGMAS * sigmaVelocityMps, SURELY_MOVING_MPS);
}

/** Fills in a row's speed, azimuth and azimuth sigma from its velocity and covariance. */
export function deriveAzimuth(row: TrackRow): TrackRow {
  if (Number.isNaN(row.veMps + row.vnMps)) return row;
  row.speedMps = Math.sqrt(row.veMps * row.veMps + row.vnMps * row.vnMps);
  const parked = isStandstill(row.speedMps, Math.sqrt((row.varianceEastM2ps2 + row.varianceNorthM2ps2) / 2));
  row.azimuthDeg = parked ? Number.NaN : azimuthDeg(row);
  row.sigmaAzimuthDeg = parked ? Number.NaN : azimuthSigmaDeg(row, row);
  return row;
}

const BLANK_ROW = Object.fromEntries(TRACK_COLUMNS.map((name) => [name, Number.NaN])) as TrackRow;

export function blankTrackRow(): TrackRow {
  return { ...BLANK_ROW };
}
