import { metresPerDegree } from '../gnss/geodesy.ts';
import { applyTransposed, cross, type Matrix3, plus, times, transpose, unit, type Vector3 } from '../math/rotations.ts';
import { DEG_PER_RAD, RAD_PER_DEG, wrap360Deg } from '../math/series/angles.ts';
import { legAt, type Scenario } from './scenarios.ts';
import {
  FIRST_HEADING_DEG,
  GRAVITY_MPS2,
  type Motion,
  type Mover,
  turningDegps,
  type VehicleState,
} from './vehicle.ts';

const STEP_S = 0.01;
/** The pilot's stick reaches the velocity through three lags of this length, so the attitude and its rates are smooth. */
const RESPONSE_S = 0.5;
/** It leans into its own speed, against the drag. */
const DRAG_PER_S = 0.15;

/** A multirotor that flies a scenario's legs. It leans where it accelerates, and its nose points where it is told. */
export class Multirotor implements Mover {
  private readonly scenario: Scenario;
  private steps = 0;
  private aheadS = 0;
  private positionM: Vector3 = [0, 0, 0];
  private headingDeg = FIRST_HEADING_DEG;
  /** North, east and down in m/s, and the turn rate: as wanted, and after each lag. */
  private lagged = [0, 1, 2, 3].map(() => [0, 0, 0, 0]);

  constructor(scenario: Scenario) {
    this.scenario = scenario;
  }

  at(elapsedS: number): VehicleState {
    while ((this.steps + 1) * STEP_S <= elapsedS) this.step();
    this.aheadS = Math.max(0, elapsedS - this.steps * STEP_S);
    const [northM, eastM, downM] = plus(this.positionM, this.lagged[3], this.aheadS);
    const [vnMps, veMps, vdMps] = this.after(3, this.aheadS);
    const { utcS, latDeg, lonDeg, heightM } = this.scenario.start;
    const scale = metresPerDegree(latDeg);
    const [[noseNorth], [noseEast]] = this.attitudeAt(this.aheadS);
    return {
      utcS: utcS + elapsedS,
      latDeg: latDeg + northM / scale.north,
      lonDeg: lonDeg + eastM / scale.east,
      heightM: heightM - downM,
      veMps,
      vnMps,
      vuMps: -vdMps,
      headingDeg: wrap360Deg(Math.atan2(noseEast, noseNorth) * DEG_PER_RAD),
    };
  }

  get motion(): Motion {
    const attitude = this.attitudeAt(this.aheadS);
    return {
      attitude,
      ratesDegps: turningDegps((shiftS) => this.attitudeAt(this.aheadS + shiftS)),
      forceMps2: applyTransposed(attitude, this.forceMps2(this.aheadS)),
    };
  }

  private step(): void {
    const next = [1, 2, 3].map((stage) => this.after(stage, STEP_S));
    this.positionM = plus(this.positionM, plus(this.lagged[3], next[2]), STEP_S / 2);
    this.headingDeg += this.lagged[3][3] * STEP_S;
    const { speedMps, turnRateDegps, rightMps = 0, climbMps = 0 } = legAt(this.scenario, ++this.steps * STEP_S);
    const [sin, cos] = [Math.sin(this.headingDeg * RAD_PER_DEG), Math.cos(this.headingDeg * RAD_PER_DEG)];
    this.lagged = [
      [speedMps * cos - rightMps * sin, speedMps * sin + rightMps * cos, -climbMps, turnRateDegps],
      ...next,
    ];
  }

  private after(stage: number, aheadS: number): number[] {
    return this.lagged[stage].map((value, i) => value + ((this.lagged[stage - 1][i] - value) * aheadS) / RESPONSE_S);
  }

  private forceMps2(aheadS: number): Vector3 {
    return plus([0, 0, -GRAVITY_MPS2], plus(this.after(2, aheadS), this.after(3, aheadS), -1), 1 / RESPONSE_S);
  }

  private attitudeAt(aheadS: number): Matrix3 {
    const down = unit(times(plus(this.forceMps2(aheadS), this.after(3, aheadS), DRAG_PER_S), -1));
    const headingRad = (this.headingDeg + this.lagged[3][3] * aheadS) * RAD_PER_DEG;
    const forward = unit(cross([-Math.sin(headingRad), Math.cos(headingRad), 0], down));
    return transpose([forward, cross(down, forward), down]);
  }
}
