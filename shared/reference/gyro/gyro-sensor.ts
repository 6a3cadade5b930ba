import type { Estimate } from '../../azimuth/filter/kalman.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { LONGEST_STEP_S } from './course.ts';
import { type GyroIntegral, SUM, unseenTurnDeg } from './gyro-integral.ts';
import type { GyroMounting } from './gyro-mounting.ts';
import type { History } from './history.ts';
import { RunningMean } from './running-mean.ts';
import { OFFSET, type Residual, type Rest, type Transition, TurnSensor } from './turn-sensor.ts';

/** After the offset: the bias in °/s, and the error of scale as a share. */
export const [BIAS, SCALE] = [1, 2];
const STATES = 3;
/** An uncalibrated phone gyro has been seen 3.9°/s off. */
const FIRST_BIAS_DEGPS = 5;
const BIAS_WALK_DEGPS_PER_ROOT_S = 0.0005;
const LEAST_NOISE_DEG_PER_ROOT_S = 0.02;
/** Under way, for what the course itself wanders by. */
const WALK_DEG_PER_ROOT_S = 0.05;
/** See `DriftCheck`. */
const FIRST_WALK_DEG_PER_ROOT_S = 0.04;
/** Of the scatter between samples. The rest is vibration and steering, which the integral follows. */
const NOISE_SHARE = 0.15;
/** Of each second's turning: the road's slope and the body's roll turn the gyro's axis from the vertical. */
const TURN_ERROR_SHARE = 0.01;
/** A sensor that tilts this far in a second is being handled, and may be turned as far. Bumps count for next to nothing. */
const HANDLED_DEG = 15;
/** Another axis then points down, with another bias. */
const BIAS_DEGPS_PER_HANDLED_DEG = 0.001;
/** The latest rate is carried on for no longer than this. */
const LONGEST_GUESS_S = 1.5;
/** A platform at rest may seem to turn this fast, whatever the filter believes of the bias. */
const RESTING_DEGPS = 0.1;
const RESTING_SIGMAS = 3;
/** A sensor that is handled at a stop leaves the platform where it was, but for this much in a second. */
const HANDLED_AT_REST_DEG = 1;

export class GyroSensor extends TurnSensor {
  readonly firstSigmas: number[];
  readonly firstWalkDeg2ps = FIRST_WALK_DEG_PER_ROOT_S ** 2;
  readonly bendSigmaDeg = 0.5;
  readonly history: History;
  readonly mounting: GyroMounting;
  private readonly rates: Float64Array;
  private readonly scatter = new RunningMean(120, 1, 10);
  private rest = { toS: Number.NaN, rateDegps: Number.NaN };

  constructor({ history, rates }: GyroIntegral, mounting: GyroMounting) {
    super();
    this.history = history;
    this.rates = rates;
    this.mounting = mounting;
    this.firstSigmas = [360, FIRST_BIAS_DEGPS, mounting.sigmaScale];
  }

  get courseVarianceScale(): number {
    return 2 * this.scatter.value;
  }

  angleDeg(timeS: number): number {
    const { history, rates } = this;
    const { weights } = this.mounting;
    const aheadS = Math.min(Math.max(timeS - history.latestS, 0), LONGEST_GUESS_S);
    let angleDeg = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] !== 0) angleDeg += weights[i] * (history.at(i, timeS) + rates[i] * aheadS);
    }
    return angleDeg;
  }

  passingVarianceDeg2(timeS: number): number {
    return unseenTurnDeg(this.history.beyondS(timeS)) ** 2;
  }

  describeStep(fromS: number, toS: number, _speedMps: number, { matrix, noise }: Transition): void {
    const stepS = Math.abs(toS - fromS);
    const walk = BIAS_WALK_DEGPS_PER_ROOT_S ** 2 * stepS;
    const handledDeg2 = this.handledDeg2(fromS, toS);
    matrix[BIAS] = fromS - toS;
    matrix[SCALE] = this.angleDeg(toS) - this.angleDeg(fromS);
    noise[OFFSET] =
      this.noiseDeg2(fromS, toS, NOISE_SHARE) +
      WALK_DEG_PER_ROOT_S ** 2 * stepS +
      this.gained(SUM.turning, 2, fromS, toS) * TURN_ERROR_SHARE ** 2 +
      Math.min(handledDeg2 + this.gained(SUM.missed, 0, fromS, toS), 360 ** 2) +
      (walk * stepS ** 2) / 3;
    noise[BIAS] = noise[BIAS * STATES] = (-walk * stepS) / 2;
    noise[BIAS * STATES + BIAS] = walk + Math.min(handledDeg2, 90 ** 2) * BIAS_DEGPS_PER_HANDLED_DEG ** 2;
  }

  /** Over a second the gyro is as good as exact, so what the residual jumps by is the course's noise. */
  learn({ timeS, deg, sigmaDeg }: Residual, previous: Residual, { state }: Estimate): void {
    const stepS = timeS - previous.timeS;
    const jumpDeg = wrap180Deg(deg - previous.deg + state[BIAS] * stepS);
    if (stepS < LONGEST_STEP_S) this.scatter.addSquare(jumpDeg ** 2 / (sigmaDeg ** 2 + previous.sigmaDeg ** 2));
  }

  /** A parked boat still swings. What is at rest does not rock, and its rate is steady and near the bias. */
  override atRest(fromS: number, toS: number, { state, covariance }: Estimate): Rest | undefined {
    const stepS = toS - fromS;
    if (this.handledDeg2(fromS - 2, toS + 1) > 1) return { turnedDeg2: HANDLED_AT_REST_DEG ** 2 * stepS };
    const rateDegps = (this.angleDeg(toS) - this.angleDeg(fromS)) / stepS;
    const variance = this.noiseDeg2(fromS, toS, 1) / stepS ** 2;
    const earlierDegps = Math.abs(fromS - this.rest.toS) < stepS ? this.rest.rateDegps : Number.NaN;
    this.rest = { toS, rateDegps };
    const within = (differenceDegps: number, more: number): boolean =>
      Math.abs(differenceDegps) < Math.max(RESTING_DEGPS, RESTING_SIGMAS * Math.sqrt(variance + more));
    const tiltingDegps = (this.gained(SUM.tilting, 6, fromS, toS) / stepS) ** (1 / 6);
    const resting =
      within(tiltingDegps / 2, variance) &&
      within(rateDegps - earlierDegps, variance) &&
      within(rateDegps - state[BIAS], covariance[BIAS * STATES + BIAS]) &&
      this.gained(SUM.missed, 0, fromS, toS) < 1;
    return resting ? { turnedDeg2: 0, shows: { state: BIAS, value: rateDegps, variance: 2 * variance } } : undefined;
  }

  private handledDeg2(fromS: number, toS: number): number {
    return this.mounting.weights[SUM.vertical] === 0 ? 0 : this.gained(SUM.tilting, 6, fromS, toS) / HANDLED_DEG ** 4;
  }

  private noiseDeg2(fromS: number, toS: number, share: number): number {
    return share * this.gained(SUM.noise, 2, fromS, toS) + LEAST_NOISE_DEG_PER_ROOT_S ** 2 * Math.abs(toS - fromS);
  }

  /** What a sum in this power of the gyro's unit grew by, in degrees to that power. */
  private gained(sum: number, power: number, fromS: number, toS: number): number {
    return Math.abs(this.history.change(sum, fromS, toS)) * this.mounting.degPerUnit ** power;
  }
}
