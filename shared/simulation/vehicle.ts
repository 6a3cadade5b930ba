import { metresPerDegree } from '../gnss/geodesy.ts';
import { RAD_PER_DEG, wrap360Deg } from '../math/series/angles.ts';
import type { Scenario } from './scenarios.ts';

export interface VehicleState {
  utcS: number;
  latDeg: number;
  lonDeg: number;
  heightM: number;
  veMps: number;
  vnMps: number;
  vuMps: number;
  /** Where the nose points, from true north. */
  headingDeg: number;
}

/** What a gyro and an accelerometer in the car feel, gravity aside. A positive turn is to the right. */
export interface VehicleMotion {
  turnRateDegps: number;
  forwardMps2: number;
  rightMps2: number;
}

const STEP_S = 0.02;
const FIRST_HEADING_DEG = 40;
const GREATEST_ACCELERATION_MPS2 = 2;
/** How quickly the driver closes in on a speed, and turns the wheel. */
const SPEED_RESPONSE_S = 0.8;
const STEERING_RESPONSE_S = 0.7;
const STOPPED_MPS = 0.005;
/** Below this speed the turn rate falls with it, since a car cannot turn on the spot. */
const FULL_STEERING_MPS = 1.5;

/** A car that rests and then drives a scenario's legs, over and over. It steps on a fixed grid, so any two agree. */
export class Vehicle {
  private readonly scenario: Scenario;
  private steps = 0;
  private legIndex = -1;
  private legEndS: number;
  private latDeg: number;
  private lonDeg: number;
  private headingDeg = FIRST_HEADING_DEG;
  private speedMps = 0;
  private accelerationMps2 = 0;
  private steeringDegps = 0;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.legEndS = scenario.restS;
    this.latDeg = scenario.start.latDeg;
    this.lonDeg = scenario.start.lonDeg;
  }

  /** Times must not fall. */
  at(elapsedS: number): VehicleState {
    while ((this.steps + 1) * STEP_S <= elapsedS) this.step();
    return this.ahead(Math.max(0, elapsedS - this.steps * STEP_S), elapsedS);
  }

  /** At the time last asked for. */
  get motion(): VehicleMotion {
    const turnRateDegps = this.steeringDegps * Math.min(1, Math.abs(this.speedMps) / FULL_STEERING_MPS);
    const rightMps2 = this.speedMps * turnRateDegps * RAD_PER_DEG;
    return { turnRateDegps, forwardMps2: this.accelerationMps2, rightMps2 };
  }

  private step(): void {
    ({ latDeg: this.latDeg, lonDeg: this.lonDeg, headingDeg: this.headingDeg } = this.ahead(STEP_S, 0));
    this.speedMps += this.accelerationMps2 * STEP_S;
    const { legs } = this.scenario;
    if (++this.steps * STEP_S >= this.legEndS) {
      this.legIndex = (this.legIndex + 1) % legs.length;
      this.legEndS += legs[this.legIndex].durationS;
    }
    const { speedMps = 0, turnRateDegps = 0 } = legs[this.legIndex] ?? {};
    if (speedMps === 0 && Math.abs(this.speedMps) < STOPPED_MPS) this.speedMps = 0;
    const wantedMps2 = (speedMps - this.speedMps) / SPEED_RESPONSE_S;
    this.accelerationMps2 = Math.max(-GREATEST_ACCELERATION_MPS2, Math.min(GREATEST_ACCELERATION_MPS2, wantedMps2));
    this.steeringDegps += ((turnRateDegps - this.steeringDegps) * STEP_S) / STEERING_RESPONSE_S;
  }

  private ahead(aheadS: number, elapsedS: number): VehicleState {
    const turnDeg = this.motion.turnRateDegps * aheadS;
    const speedMps = this.speedMps + this.accelerationMps2 * aheadS;
    const distanceM = ((this.speedMps + speedMps) / 2) * aheadS;
    const middleRad = (this.headingDeg + turnDeg / 2) * RAD_PER_DEG;
    const headingDeg = wrap360Deg(this.headingDeg + turnDeg);
    const scale = metresPerDegree(this.latDeg);
    return {
      utcS: this.scenario.start.utcS + elapsedS,
      latDeg: this.latDeg + (distanceM * Math.cos(middleRad)) / scale.north,
      lonDeg: this.lonDeg + (distanceM * Math.sin(middleRad)) / scale.east,
      heightM: this.scenario.start.heightM,
      veMps: speedMps * Math.sin(headingDeg * RAD_PER_DEG),
      vnMps: speedMps * Math.cos(headingDeg * RAD_PER_DEG),
      vuMps: 0,
      headingDeg,
    };
  }
}
