import type { Geodetic } from '../geodesy.ts';
import type { SatelliteId } from '../observation.ts';
import type { GpsTime } from '../time.ts';
import { CLOCK, EAST, type Equations, NORTH, UP } from './equations.ts';
import { LEAST_TRUST } from './noise-model.ts';
import type { RobustFit } from './robust-fit.ts';
import type { TrackedSatellite } from './tracked-sky.ts';

/** Three for the velocity and one for the clock. */
export const LEAST_SATELLITES = 4;

export type FailureReason =
  | 'too-few-satellites'
  | 'no-ephemeris'
  | 'no-position'
  | 'no-doppler'
  | 'no-continuous-phase'
  | 'inconsistent-measurements';

export interface Failure {
  solved: false;
  reason: FailureReason;
}

export interface Residual {
  satellite: SatelliteId;
  signal: string;
  residualMps: number;
  sigmaMps: number;
  outlier: boolean;
}

export interface PlaceEstimate extends Geodetic {
  /** For each horizontal axis. */
  sigmaPositionM: number;
}

export interface VelocitySolution {
  solved: true;
  method: 'doppler' | 'carrier' | 'combined';
  /** The instant that the velocity and the place belong to, in true GPS time. */
  time: GpsTime;
  place: PlaceEstimate;
  /** East, north and up. */
  velocityMps: number[];
  covarianceM2ps2: number[][];
  clockDriftMps: number;
  /** How many have at least one signal that was not an outlier. */
  satellites: number;
  /** Empty unless they were asked for. */
  residuals: Residual[];
}

type Origin = Pick<VelocitySolution, 'method' | 'time' | 'place'>;
export type VelocityResult = VelocitySolution | Failure;

export interface SolverSettings {
  /** Infinity assumes nothing. */
  verticalSpeedSigmaMps: number;
  keepResiduals?: boolean;
}

/** Faster than any aircraft that a civil receiver will follow. */
const GREATEST_SPEED_MPS = 600;

export function failure(reason: FailureReason): Failure {
  return { solved: false, reason };
}

/** A fit that gives a velocity also teaches its noise model. */
export function describeFit(about: Origin, fit: RobustFit, settings: SolverSettings): VelocityResult {
  const { x, covariance } = fit;
  if (!(x[EAST] ** 2 + x[NORTH] ** 2 + x[UP] ** 2 < GREATEST_SPEED_MPS ** 2))
    return failure('inconsistent-measurements');
  fit.noise.learn(fit);
  const residuals: Residual[] = [];
  const isPlain = fit.isClean && !settings.keepResiduals;
  let satellites = isPlain ? fit.satellites : 0;
  let last: TrackedSatellite | undefined;
  for (let i = 0; !isPlain && i < fit.measurements; i++) {
    const { signal, residual, variance, trust } = fit.rows[i];
    if (!signal) continue;
    const { satellite, name } = signal;
    const outlier = trust < LEAST_TRUST;
    if (!outlier && last !== satellite) {
      satellites++;
      last = satellite;
    }
    if (settings.keepResiduals) {
      const sigmaMps = Math.sqrt(variance);
      residuals.push({ satellite: satellite.id, signal: name, residualMps: residual, sigmaMps, outlier });
    }
  }
  return {
    solved: true,
    method: about.method,
    time: about.time,
    place: about.place,
    velocityMps: spatial(x),
    covarianceM2ps2: [spatial(covariance[EAST]), spatial(covariance[NORTH]), spatial(covariance[UP])],
    clockDriftMps: x[CLOCK],
    satellites,
    residuals,
  };
}

function spatial(unknowns: Float64Array): number[] {
  return [unknowns[EAST], unknowns[NORTH], unknowns[UP]];
}

/** A vehicle on the ground hardly climbs. Like any equation, this one gives way when the others contradict it. */
export function assumeLevelMotion(equations: Equations, { verticalSpeedSigmaMps }: SolverSettings): void {
  if (Number.isFinite(verticalSpeedSigmaMps)) equations.assume(0, 0, 1, 0, 0, verticalSpeedSigmaMps ** 2);
}
