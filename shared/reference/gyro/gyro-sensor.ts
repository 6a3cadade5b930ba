import type { Estimate } from '../../azimuth/filter/kalman.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { type Course, LONGEST_STEP_S } from './course.ts';
import { type GyroIntegral, SUM, unseenTurnDeg } from './gyro-integral.ts';
import type { GyroMounting } from './gyro-mounting.ts';
import { RunningMean } from './running-mean.ts';
import { OFFSET, type Rest, type Transition, type TurnSensor } from './turn-sensor.ts';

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

export class GyroSensor implements TurnSensor {
  readonly firstSigmas: number[];
  readonly firstWalkDeg2ps = FIRST_WALK_DEG_PER_ROOT_S ** 2;
  readonly bendSigmaDeg = 0.5;
  readonly mounting: GyroMounting;
  private readonly gyro: GyroIntegral;
  private readonly scatter = new RunningMean(120, 1, 10);
  private previous = { timeS: Number.NaN, residualDeg: Number.NaN, sigmaDeg: Number.NaN };
  private rest = { toS: Number.NaN, rateDegps: Number.NaN };

  constructor(gyro: GyroIntegral, mounting: GyroMounting) {
    this.gyro = gyro;
    this.mounting = mounting;
    this.firstSigmas = [360, FIRST_BIAS_DEGPS, mounting.sigmaScale];
  }

  get timesS(): number[] {
    return this.gyro.history.timesS;
  }

  get firstS(): number {
    return this.gyro.history.firstS;
  }

  get latestS(): number {
    return this.gyro.history.latestS;
  }

  get courseVarianceScale(): number {
    return 2 * this.scatter.value;
  }

  angleDeg(timeS: number): number {
    const { history, rates } = this.gyro;
    const { weights } = this.mounting;
    const aheadS = Math.min(Math.max(timeS - history.latestS, 0), LONGEST_GUESS_S);
    let angleDeg = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] !== 0) angleDeg += weights[i] * (history.at(i, timeS) + rates[i] * aheadS);
    }
    return angleDeg;
  }

  passingVarianceDeg2(timeS: number): number {
    return unseenTurnDeg(Math.max(timeS - this.latestS, this.firstS - timeS, 0)) ** 2;
  }

  describeStep(fromS: number, toS: number, _speedMps: number, { matrix, noise }: Transition): void {
    const { history } = this.gyro;
    const { degPerUnit } = this.mounting;
    const stepS = Math.abs(toS - fromS);
    const sum = (column: number): number => Math.abs(history.change(column, fromS, toS));
    const walk = BIAS_WALK_DEGPS_PER_ROOT_S ** 2 * stepS;
    const handledDeg2 = this.handledDeg2(fromS, toS);
    matrix[BIAS] = fromS - toS;
    matrix[SCALE] = this.angleDeg(toS) - this.angleDeg(fromS);
    noise[OFFSET] =
      this.noiseDeg2(fromS, toS, NOISE_SHARE) +
      WALK_DEG_PER_ROOT_S ** 2 * stepS +
      sum(SUM.turning) * (TURN_ERROR_SHARE * degPerUnit) ** 2 +
      Math.min(handledDeg2 + sum(SUM.missed), 360 ** 2) +
      (walk * stepS ** 2) / 3;
    noise[BIAS] = noise[BIAS * STATES] = (-walk * stepS) / 2;
    noise[BIAS * STATES + BIAS] = walk + Math.min(handledDeg2, 90 ** 2) * BIAS_DEGPS_PER_HANDLED_DEG ** 2;
  }

  /** Over a second the gyro is as good as exact, so what the residual jumps by is the course's noise. */
  learn({ timeS }: Course, residualDeg: number, sigmaDeg: number, { state }: Estimate): void {
    const { previous } = this;
    const stepS = timeS - previous.timeS;
    const jumpDeg = wrap180Deg(residualDeg - previous.residualDeg + state[BIAS] * stepS);
    if (stepS < LONGEST_STEP_S) this.scatter.addSquare(jumpDeg ** 2 / (sigmaDeg ** 2 + previous.sigmaDeg ** 2));
    this.previous = { timeS, residualDeg, sigmaDeg };
  }

  /** A parked boat still swings. What is at rest does not rock, and its rate is steady and near the bias. */
  atRest(fromS: number, toS: number, { state, covariance }: Estimate): Rest | undefined {
    const stepS = toS - fromS;
    if (this.handledDeg2(fromS - 2, toS + 1) > 1) return { turnedDeg2: HANDLED_AT_REST_DEG ** 2 * stepS };
    const rateDegps = (this.angleDeg(toS) - this.angleDeg(fromS)) / stepS;
    const variance = this.noiseDeg2(fromS, toS, 1) / stepS ** 2;
    const earlierDegps = Math.abs(fromS - this.rest.toS) < stepS ? this.rest.rateDegps : Number.NaN;
    this.rest = { toS, rateDegps };
    const within = (differenceDegps: number, more: number): boolean =>
      Math.abs(differenceDegps) < Math.max(RESTING_DEGPS, RESTING_SIGMAS * Math.sqrt(variance + more));
    const tiltingDegps =
      Math.abs(this.gyro.history.change(SUM.tilting, fromS, toS) / stepS) ** (1 / 6) * this.mounting.degPerUnit;
    const resting =
      within(tiltingDegps / 2, variance) &&
      within(rateDegps - earlierDegps, variance) &&
      within(rateDegps - state[BIAS], covariance[BIAS * STATES + BIAS]) &&
      this.gyro.history.change(SUM.missed, fromS, toS) < 1;
    return resting ? { turnedDeg2: 0, shows: { state: BIAS, value: rateDegps, variance: 2 * variance } } : undefined;
  }

  private handledDeg2(fromS: number, toS: number): number {
    const { degPerUnit, weights } = this.mounting;
    if (weights[SUM.vertical] === 0) return 0;
    return (Math.abs(this.gyro.history.change(SUM.tilting, fromS, toS)) * degPerUnit ** 6) / HANDLED_DEG ** 4;
  }

  private noiseDeg2(fromS: number, toS: number, share: number): number {
    const measured = Math.abs(this.gyro.history.change(SUM.noise, fromS, toS)) * this.mounting.degPerUnit ** 2;
    return share * measured + LEAST_NOISE_DEG_PER_ROOT_S ** 2 * Math.abs(toS - fromS);
  }
}
