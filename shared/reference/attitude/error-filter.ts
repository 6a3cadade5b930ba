import { clamp } from '../../math/statistics/samples.ts';
import { FORCE_BIAS, GYRO_BIAS, type Linearised, MOVED, MOVING, STATES, TILT, VELOCITY, YAW } from './navigation.ts';

/** One sigma at the start: tilt, yaw, velocity, gyro bias, accelerometer bias, gyro scale, antenna arm and lag. */
const PRIOR_SIGMAS = [0.3, 0.3, 2, ...[2, 0.005, 0.2, 0.01, 0.15].flatMap((sigma) => [sigma, sigma, sigma]), 0.1];
/** For each √s. */
const ANGLE_WALK_RAD = 0.0003;
const VELOCITY_WALK_MPS = 0.01;
const GYRO_BIAS_WALK_RADPS = 0.00005;
/** Of the angle turned: the gyro's axes are not quite square. */
const TURN_ERROR_SHARE = 0.003;
const UNKNOWN_CLIMB_MPS = 2;
const OUTLIER_SIGMAS = 3;

/** What differs between vehicles, and is tuned on each log. */
export interface Noise {
  /** The shares of the vibration that end in the angle and in the velocity. */
  gyroShake: number;
  forceShake: number;
  velocityMps: number;
  forceBiasWalk: number;
}

/**
 * A Kalman filter on the errors of a trajectory, with any further states after them. The gains do not depend on the
 * data, so it can carry several columns of data at once.
 */
export class ErrorFilter {
  readonly size: number;
  readonly covariance: Float64Array;
  /** The estimate for each column. */
  readonly errors: Float64Array[];
  /** Of the last measurement: its covariance with the state, each column's innovation, and their variance. */
  readonly spread: Float64Array;
  readonly innovations: Float64Array;
  variance = 0;
  /** Of the first column, less a constant. */
  logLikelihood = 0;
  private readonly noise: Noise;
  private readonly moved: Float64Array;
  private readonly used: Int32Array;

  constructor(noise: Noise, { furtherSigmas = [] as number[], columns = 1, yawSigmaRad = PRIOR_SIGMAS[YAW] } = {}) {
    const sigmas = [...PRIOR_SIGMAS.with(YAW, yawSigmaRad), ...furtherSigmas];
    this.noise = noise;
    this.size = sigmas.length;
    this.covariance = new Float64Array(this.size ** 2);
    for (const [i, sigma] of sigmas.entries()) this.covariance[i * (this.size + 1)] = sigma ** 2;
    this.errors = Array.from({ length: columns }, () => new Float64Array(this.size));
    this.spread = new Float64Array(this.size);
    this.innovations = new Float64Array(columns);
    this.moved = new Float64Array(MOVED * this.size);
    this.used = new Int32Array(this.size);
  }

  /** The sensors' errors are zero before any data, whatever the trajectory has made of them. */
  startAt({ state }: Linearised): this {
    for (let i = GYRO_BIAS; i < STATES; i++) this.errors[0][i] = -state.values[i];
    return this;
  }

  /** Each axis of the GNSS velocity, which only the first column holds. An outlier counts as three sigma. */
  measureVelocity({ node, rows, residualMps }: Linearised, afterAxis?: (axis: number) => void): void {
    for (let axis = 0; axis < rows.length; axis++) {
      const sigmaMps = Number.isNaN(node.measuredMps?.[axis]) ? UNKNOWN_CLIMB_MPS : this.noise.velocityMps;
      this.measure(rows[axis], [residualMps[axis]], (axis === 2 ? 2 * sigmaMps : sigmaMps) ** 2, OUTLIER_SIGMAS);
      afterAxis?.(axis);
    }
  }

  /** Columns beyond the end of `values` measure zero. */
  measure(row: number[], values: number[], noiseVariance: number, mostSigmas = Number.POSITIVE_INFINITY): void {
    const { size, covariance, spread, innovations, errors, used } = this;
    let count = 0;
    for (let j = 0; j < row.length; j++) if (row[j] !== 0) used[count++] = j;
    let variance = noiseVariance;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let u = 0; u < count; u++) sum += covariance[i * size + used[u]] * row[used[u]];
      spread[i] = sum;
    }
    for (let u = 0; u < count; u++) variance += row[used[u]] * spread[used[u]];
    for (let c = 0; c < errors.length; c++) {
      const column = errors[c];
      let innovation = c < values.length ? values[c] : 0;
      for (let u = 0; u < count; u++) innovation -= row[used[u]] * column[used[u]];
      if (c === 0) variance = Math.max(variance, (innovation / mostSigmas) ** 2);
      innovations[c] = innovation;
      const gain = innovation / variance;
      for (let i = 0; i < size; i++) column[i] += spread[i] * gain;
    }
    for (let i = 0; i < size; i++) {
      const gain = spread[i] / variance;
      for (let j = 0; j <= i; j++) covariance[j * size + i] = covariance[i * size + j] -= gain * spread[j];
    }
    this.variance = variance;
    this.logLikelihood -= (Math.log(variance) + innovations[0] ** 2 / variance) / 2;
  }

  /** To the next node. */
  advance({ transition, defect, node, state }: Linearised): void {
    const { size, covariance, moved, noise } = this;
    for (const column of this.errors) {
      for (let i = 0; i < MOVED; i++) moved[i] = product(transition, i, column, 0);
      for (let i = 0; i < MOVED; i++) column[i] = moved[i];
    }
    for (let i = 0; defect && i < STATES; i++) this.errors[0][i] += defect[i];
    for (let i = 0; i < MOVED; i++) {
      for (let j = 0; j < size; j++) moved[i * size + j] = product(transition, i, covariance, j * size);
    }
    for (let i = 0; i < MOVED; i++) {
      for (let j = i; j < size; j++) {
        const value = j < MOVED ? product(transition, j, moved, i * size) : moved[i * size + j];
        covariance[i * size + j] = covariance[j * size + i] = value;
      }
    }
    const { durationS, turnedRad, rateShake, forceShake } = node.step;
    for (let axis = 0; axis < 3; axis++) {
      const angle =
        noise.gyroShake ** 2 * rateShake[axis] + ANGLE_WALK_RAD ** 2 * durationS + (TURN_ERROR_SHARE * turnedRad) ** 2;
      const velocity = noise.forceShake ** 2 * forceShake[axis] + VELOCITY_WALK_MPS ** 2 * durationS;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const share = state.attitude[i][axis] * state.attitude[j][axis];
          covariance[(TILT + i) * size + TILT + j] += share * angle;
          covariance[(VELOCITY + i) * size + VELOCITY + j] += share * velocity;
        }
      }
      covariance[(GYRO_BIAS + axis) * (size + 1)] += GYRO_BIAS_WALK_RADPS ** 2 * durationS;
      covariance[(FORCE_BIAS + axis) * (size + 1)] += ((axis === 2 ? 3 : 1) * noise.forceBiasWalk) ** 2 * durationS;
    }
  }

  /** Lets a further state decay as a Gauss–Markov process does, keeping a share of itself. */
  fade(index: number, kept: number, sigma: number): void {
    const { size, covariance } = this;
    for (const column of this.errors) column[index] *= kept;
    for (let i = 0; i < size; i++) {
      covariance[index * size + i] *= kept;
      covariance[i * size + index] *= kept;
    }
    covariance[index * (size + 1)] += sigma ** 2 * (1 - kept ** 2);
  }
}

function product(transition: number[], row: number, values: Float64Array, at: number): number {
  let sum = 0;
  for (let j = 0; j < MOVING; j++) sum += transition[row * MOVING + j] * values[at + j];
  return sum;
}

/** Multiplies each setting by the factor, or divides it, for as long as the likelihood rises and its bounds allow. */
export function tuned<Key extends string>(
  start: Record<Key, number>,
  bounds: Record<Key, number[]>,
  factor: number,
  logLikelihoodOf: (settings: Record<Key, number>) => number,
): Record<Key, number> {
  let best = { settings: start, logLikelihood: logLikelihoodOf(start) };
  for (const key of Object.keys(bounds) as Key[]) {
    const before = best;
    for (const change of [1 / factor, factor]) {
      if (best !== before) break;
      for (;;) {
        const value = clamp(best.settings[key] * change, bounds[key][0], bounds[key][1]);
        if (value === best.settings[key]) break;
        const settings = { ...best.settings, [key]: value };
        const logLikelihood = logLikelihoodOf(settings);
        if (!(logLikelihood > best.logLikelihood)) break;
        best = { settings, logLikelihood };
      }
    }
  }
  return best.settings;
}
