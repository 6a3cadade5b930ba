import { type Geodetic, metresPerDegree } from '../gnss/geodesy.ts';
import {
  applyTransposed,
  type Matrix3,
  multiply,
  rotationFromEuler,
  rotationVectorRad,
  times,
  transpose,
  type Vector3,
} from '../math/rotations.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../math/series/angles.ts';
import type { AntennaMotion } from './raw/signal-path.ts';
import { legAt, type Scenario } from './scenarios.ts';

export interface VehicleState extends AntennaMotion {
  /** Where the nose points, from true north. */
  headingDeg: number;
}

/** What a gyro and an accelerometer feel, in the axes forward, right and down. */
export interface Motion {
  /** From those axes to north, east and down. */
  attitude: Matrix3;
  ratesDegps: Vector3;
  /** What holds the sensor up, so at rest it is negative. */
  forceMps2: Vector3;
}

/** It steps on a fixed grid, so any two agree. */
export interface Mover {
  /** Times must not fall. */
  at(elapsedS: number): VehicleState;
  /** At the time last asked for. */
  readonly motion: Motion;
}

export const GRAVITY_MPS2 = 9.807;
export const FIRST_HEADING_DEG = 40;
const STEP_S = 0.02;
const INSTANT_S = 1e-4;
/** Of rolling and of pitching. They share no beat. */
const SWAY_PERIODS_S = [7, 11];
const GREATEST_ACCELERATION_MPS2 = 2;
/** How quickly the driver closes in on a speed, and turns the wheel. */
const SPEED_RESPONSE_S = 0.8;
const STEERING_RESPONSE_S = 0.7;
const STOPPED_MPS = 0.005;
/** Below this speed the turn rate falls with it, since a car cannot turn on the spot. */
const FULL_STEERING_MPS = 1.5;

/** The body's rates, from its attitude an instant before and after. */
export function turningDegps(attitudeAfter: (shiftS: number) => Matrix3): Vector3 {
  const turn = multiply(transpose(attitudeAfter(-INSTANT_S)), attitudeAfter(INSTANT_S));
  return times(rotationVectorRad(turn), DEG_PER_RAD / (2 * INSTANT_S));
}

/** A car or a boat that points where it goes. */
export class Vehicle implements Mover {
  private readonly scenario: Scenario;
  private steps = 0;
  private latest = { elapsedS: 0, headingDeg: FIRST_HEADING_DEG };
  private pose: Geodetic & { headingDeg: number };
  private speedMps = 0;
  private accelerationMps2 = 0;
  private steeringDegps = 0;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.pose = { ...scenario.start, headingDeg: FIRST_HEADING_DEG };
  }

  at(elapsedS: number): VehicleState {
    while ((this.steps + 1) * STEP_S <= elapsedS) this.step();
    const state = this.ahead(Math.max(0, elapsedS - this.steps * STEP_S), elapsedS);
    this.latest = { elapsedS, headingDeg: state.headingDeg };
    return state;
  }

  get motion(): Motion {
    const { elapsedS, headingDeg } = this.latest;
    const { rollDeg, pitchDeg, restS } = this.scenario;
    const sway = (axis: number, shiftS: number): number =>
      Math.sin((2 * Math.PI * Math.max(0, elapsedS + shiftS - restS)) / SWAY_PERIODS_S[axis]);
    const attitudeAfter = (shiftS: number, fromDeg = 0): Matrix3 =>
      rotationFromEuler([rollDeg * sway(0, shiftS), pitchDeg * sway(1, shiftS), fromDeg + this.turnRateDegps * shiftS]);
    const levelMps2 = [this.accelerationMps2, this.speedMps * this.turnRateDegps * RAD_PER_DEG, -GRAVITY_MPS2];
    return {
      attitude: attitudeAfter(0, headingDeg),
      ratesDegps: turningDegps(attitudeAfter),
      forceMps2: applyTransposed(attitudeAfter(0), levelMps2),
    };
  }

  /** Positive to the right. */
  private get turnRateDegps(): number {
    return this.steeringDegps * Math.min(1, Math.abs(this.speedMps) / FULL_STEERING_MPS);
  }

  private step(): void {
    this.pose = this.ahead(STEP_S, 0);
    this.speedMps += this.accelerationMps2 * STEP_S;
    const { speedMps, turnRateDegps } = legAt(this.scenario, ++this.steps * STEP_S);
    if (speedMps === 0 && Math.abs(this.speedMps) < STOPPED_MPS) this.speedMps = 0;
    const wantedMps2 = (speedMps - this.speedMps) / SPEED_RESPONSE_S;
    this.accelerationMps2 = Math.max(-GREATEST_ACCELERATION_MPS2, Math.min(GREATEST_ACCELERATION_MPS2, wantedMps2));
    this.steeringDegps += ((turnRateDegps - this.steeringDegps) * STEP_S) / STEERING_RESPONSE_S;
  }

  private ahead(aheadS: number, elapsedS: number): VehicleState {
    const turnDeg = this.turnRateDegps * aheadS;
    const speedMps = this.speedMps + this.accelerationMps2 * aheadS;
    const distanceM = ((this.speedMps + speedMps) / 2) * aheadS;
    const middleRad = (this.pose.headingDeg + turnDeg / 2) * RAD_PER_DEG;
    const headingDeg = wrap360Deg(this.pose.headingDeg + turnDeg);
    const scale = metresPerDegree(this.pose.latDeg);
    return {
      utcS: this.scenario.start.utcS + elapsedS,
      latDeg: this.pose.latDeg + (distanceM * Math.cos(middleRad)) / scale.north,
      lonDeg: this.pose.lonDeg + (distanceM * Math.sin(middleRad)) / scale.east,
      heightM: this.scenario.start.heightM,
      veMps: speedMps * Math.sin(headingDeg * RAD_PER_DEG),
      vnMps: speedMps * Math.cos(headingDeg * RAD_PER_DEG),
      vuMps: 0,
      headingDeg,
    };
  }
}
