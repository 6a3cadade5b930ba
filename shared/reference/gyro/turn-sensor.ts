import type { Estimate } from '../../azimuth/filter/kalman.ts';
import type { History } from './history.ts';

/** The first state of every model: the heading less the sensor's angle. */
export const OFFSET = 0;

/** One step of a model's states, both matrices row by row. */
export interface Transition {
  matrix: Float64Array;
  noise: Float64Array;
}

/** A step in which the platform is taken not to have turned. */
export interface Rest {
  /** How sure that is. */
  turnedDeg2: number;
  /** A measurement of one state. */
  shows?: { state: number; value: number; variance: number };
}

/** Unwrapped. */
export type AngleEstimate = Record<'deg' | 'varianceDeg2', number>;

/** A course less the sensor's angle. */
export type Residual = Record<'timeS' | 'deg' | 'sigmaDeg', number>;

/** A gyro or a compass: an angle that turns with the platform, and a model of how its offset from the heading wanders. */
export abstract class TurnSensor {
  /** Of the states, which all start at zero. */
  abstract readonly firstSigmas: number[];
  /** What is expected, before any trial, of the drift that the model leaves out. */
  abstract readonly firstWalkDeg2ps: number;
  /** The error of a second difference of its angle over a few seconds. */
  abstract readonly bendSigmaDeg: number;
  /** On the sensor's own clock. */
  abstract readonly history: History;
  /** Clockwise and unwrapped. */
  abstract angleDeg(timeS: number): number;
  /** What the angle is uncertain by at this instant alone. */
  abstract passingVarianceDeg2(timeS: number): number;
  /** Fills in a transition that starts as the identity with no noise. `speedMps` is the latest known. */
  abstract describeStep(fromS: number, toS: number, speedMps: number, transition: Transition): void;
  /** Learns its own noise, before the filter has taken the latest course. */
  abstract learn(residual: Residual, previous: Residual, estimate: Estimate): void;
  /** What the course's guessed variance is multiplied by. */
  abstract readonly courseVarianceScale: number;
  /** For a step between two parked epochs. Undefined if the platform may have turned on the spot. */
  atRest?(fromS: number, toS: number, estimate: Estimate): Rest | undefined;

  /** The mean angle over the span that a course covers, by Simpson's rule. */
  meanAngleDeg(timeS: number, reachS: number): number {
    if (reachS === 0) return this.angleDeg(timeS);
    return (this.angleDeg(timeS - reachS) + 4 * this.angleDeg(timeS) + this.angleDeg(timeS + reachS)) / 6;
  }

  /** Over the second around a time, or the latest second that there is. */
  rateDegps(timeS: number): number {
    const toS = Math.min(timeS + 0.5, this.history.latestS);
    return this.angleDeg(toS) - this.angleDeg(toS - 1);
  }
}
