import { FIX_QUALITY } from '../../model/sink.ts';
import type { TrackRow } from '../../model/track.ts';
import { isStandstill, STANDSTILL_MPS } from '../azimuth.ts';
import { type ManoeuvreRange, ManoeuvreTracker, type Reading } from './manoeuvre-tracker.ts';
import { LEAST_VARIANCE_M2PS2, resolve, scaleCovariance, type Velocity, VelocityNoise } from './velocity-noise.ts';

/** Jerk in m²/s⁵ with acceleration in m/s², and angular acceleration in rad²/s³ with turn rate in rad/s. */
export const SPEED_RANGE: ManoeuvreRange = { calmestDensity: 3e-5, rateSigma: 2 };
export const AXIS_RANGE: ManoeuvreRange = { calmestDensity: 1e-6, rateSigma: 0.4 };

/** A speed this many sigmas from zero turns into speed and direction with no bias to speak of. */
const CLEAR_SIGMAS = 5;
/** Within this, the expected direction is good enough to measure along and across. */
const KNOWN_AXIS_RAD = 0.4;
/** A velocity that changes faster than tyres can grip is refused, unless it goes on for this long. */
const GREATEST_ACCELERATION_MPS2 = 13;
const LONGEST_REFUSAL_S = 1.5;
/** For a source that states none. Receivers smooth their velocity, so its scatter understates its error. */
const LEAST_ASSUMED_SIGMA_MPS = 0.07;

/** A row's velocity as a signed speed along an axis, so that a stop and a reversal are no jump in either. */
export interface Motion {
  /** Negative in reverse. */
  speed: Reading;
  /** Radians from north, not wrapped. Its value is NaN at a standstill. */
  axis: Reading;
  /** Whether the axis has no meaning now, as opposed to not being measured. */
  parked: boolean;
  /** See `VelocityNoise`. */
  typicalVariance: number;
  lastingVariance: number;
}

export function hasVelocity(row: TrackRow): boolean {
  return row.quality !== FIX_QUALITY.none && (Number.isFinite(row.veMps + row.vnMps) || row.speedMps < STANDSTILL_MPS);
}

/** Turns the velocities of successive rows into motions. */
export class MotionEstimator {
  private readonly speed = new ManoeuvreTracker(SPEED_RANGE);
  private readonly axis = new ManoeuvreTracker(AXIS_RANGE);
  private readonly noise = new VelocityNoise();
  private accepted: Velocity | null = null;
  private sinceAcceptedS = 0;

  restart(): void {
    this.speed.restart();
    this.axis.restart();
    this.accepted = null;
  }

  estimate(row: TrackRow, stepS: number): Motion {
    this.speed.advance(stepS);
    this.axis.advance(stepS);
    this.sinceAcceptedS += stepS;
    const velocity = hasVelocity(row) ? this.velocityOf(row) : null;
    if (!velocity || !this.isPossible(velocity)) {
      const parked = !Number.isFinite(this.axis.expectedVariance);
      return this.motion(this.speed.measure(Number.NaN, 0), this.axis.measure(Number.NaN, 0), parked);
    }
    this.accepted = velocity;
    this.sinceAcceptedS = 0;
    const variance = (velocity.varianceEast + velocity.varianceNorth) / 2;
    const discount = this.noise.discount(variance);
    this.noise.add(velocity, variance);
    const motion = this.measure(scaleCovariance(velocity, discount), Math.sqrt(variance), stepS);
    if (variance > this.noise.typicalVariance)
      for (const reading of [motion.speed, motion.axis]) this.noise.check(reading);
    return motion;
  }

  private measure(velocity: Velocity, sigmaMps: number, stepS: number): Motion {
    const speedMps = Math.sqrt(velocity.east ** 2 + velocity.north ** 2);
    const expectedSigmaMps = Math.sqrt(this.speed.expectedVariance + this.noise.lastingVariance);
    const knowsAxis = this.axis.expectedVariance < KNOWN_AXIS_RAD ** 2;
    const underWay = knowsAxis && !isStandstill(Math.abs(this.speed.expected), expectedSigmaMps);
    const weighedVariance = (velocity.varianceEast + velocity.varianceNorth) / 2;
    if (underWay && speedMps ** 2 < CLEAR_SIGMAS ** 2 * weighedVariance) return this.alongAndAcross(velocity);
    return isStandstill(speedMps, underWay ? 0 : sigmaMps)
      ? this.parked(velocity)
      : this.polar(velocity, speedMps, stepS);
  }

  private velocityOf(row: TrackRow): Velocity {
    const known = Number.isFinite(row.veMps + row.vnMps);
    const stated = Number.isFinite(row.varianceEastM2ps2 + row.varianceNorthM2ps2);
    const assumed = Math.max(this.noise.scatterMps, LEAST_ASSUMED_SIGMA_MPS) ** 2;
    return {
      east: known ? row.veMps : 0,
      north: known ? row.vnMps : 0,
      varianceEast: (stated ? row.varianceEastM2ps2 : assumed) + LEAST_VARIANCE_M2PS2,
      varianceNorth: (stated ? row.varianceNorthM2ps2 : assumed) + LEAST_VARIANCE_M2PS2,
      covariance: (stated && row.covarianceEastNorthM2ps2) || 0,
    };
  }

  private isPossible({ east, north, varianceEast, varianceNorth }: Velocity): boolean {
    const { accepted, sinceAcceptedS } = this;
    if (!accepted || sinceAcceptedS > LONGEST_REFUSAL_S) return true;
    const noiseMps = Math.sqrt(varianceEast + varianceNorth + accepted.varianceEast + accepted.varianceNorth);
    const limitMps = GREATEST_ACCELERATION_MPS2 * sinceAcceptedS + CLEAR_SIGMAS * noiseMps;
    return (east - accepted.east) ** 2 + (north - accepted.north) ** 2 <= limitMps ** 2;
  }

  private parked(velocity: Velocity): Motion {
    const { along, alongVariance } = resolve(velocity, this.axis.expected);
    this.axis.restart();
    return this.motion(this.speed.measure(along, alongVariance), this.axis.measure(Number.NaN, 0), true);
  }

  /** For a velocity that is mostly noise, whose own direction would mislead. */
  private alongAndAcross(velocity: Velocity): Motion {
    const axisRad = this.axis.expected;
    const speedMps = this.speed.expected;
    const { along, alongVariance, across, acrossVariance } = resolve(velocity, axisRad);
    const axis = this.axis.measure(axisRad + across / speedMps, acrossVariance / speedMps ** 2);
    return this.motion(this.speed.measure(along, alongVariance), axis, false);
  }

  private polar(velocity: Velocity, speedMps: number, stepS: number): Motion {
    const azimuthRad = Math.atan2(velocity.east, velocity.north);
    const { alongVariance, acrossVariance } = resolve(velocity, azimuthRad);
    const axisVariance = acrossVariance / speedMps ** 2;
    const turnRad = (sign: number): number => wrapRad(azimuthRad + (sign < 0 ? Math.PI : 0) - this.axis.expected);
    // The doubts are generous: it takes a speed that could have passed through zero to change the sign.
    const speedDoubt = this.speed.expectedVariance + alongVariance + (SPEED_RANGE.rateSigma * stepS) ** 2;
    const axisDoubt = Math.min(this.axis.expectedVariance + axisVariance + stepS ** 2, Math.PI ** 2);
    const misfit = (sign: number): number =>
      (sign * speedMps - this.speed.expected) ** 2 / speedDoubt + turnRad(sign) ** 2 / axisDoubt;
    const sign = misfit(-1) < misfit(1) ? -1 : 1;
    const axis = this.axis.measure(this.axis.expected + turnRad(sign), axisVariance);
    return this.motion(this.speed.measure(sign * speedMps, alongVariance), axis, false);
  }

  private motion(speed: Reading, axis: Reading, parked: boolean): Motion {
    const { typicalVariance, lastingVariance } = this.noise;
    return { speed, axis, parked, typicalVariance, lastingVariance };
  }
}

function wrapRad(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}
