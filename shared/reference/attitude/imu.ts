import {
  apply,
  diagonal,
  type Matrix3,
  multiply,
  norm,
  plus,
  rotationFromAxes,
  rotationFromVector,
  rotationVectorRad,
  times,
  type Vector3,
} from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import type { InertialTable } from '../../model/inertial.ts';
import type { SensorAxes } from '../../model/sink.ts';

const LONGEST_GAP_S = 1;
/** Beyond these a sensor clips, and the vehicle has probably hit something. */
const CRASH_MPS2 = 60;
const CRASH_RADPS = 10;
const CRASH_MARGIN_S = 1;

/** In forward, right and down axes, three values to a sample. */
export interface Imu {
  timeS: Float64Array;
  rateRadps: Float32Array;
  forceMps2: Float32Array;
}

/** What the IMU measured between two instants, in the body's axes at the first, before any bias is known. */
export interface Step {
  durationS: number;
  turn: Matrix3;
  velocityMps: Vector3;
  /** ∫R dt and ∫R·diag(ω) dt: how a sensor's bias and a gyro's scale act on the step. */
  byBias: Matrix3;
  byScale: Matrix3;
  /** Σ(Δ·dt)² of the changes from sample to sample, which measures aliased vibration. */
  rateShake: Vector3;
  forceShake: Vector3;
  turnedRad: number;
}

/** One row for each sample of the gyro, with the accelerometer's latest. */
export function bodyImu(samples: InertialTable, axes: SensorAxes): Imu {
  const mounting = rotationFromAxes(axes);
  const timeS = new Float64Array(samples.length);
  const [rateRadps, forceMps2] = [0, 1].map(() => new Float32Array(3 * samples.length));
  let force: Vector3 | undefined;
  let count = 0;
  for (let i = 0; i < samples.length; i++) {
    const measured = apply(mounting, [samples.accelerationX[i], samples.accelerationY[i], samples.accelerationZ[i]]);
    if (!Number.isNaN(measured[0])) force = measured;
    const rate = apply(mounting, [samples.rateX[i], samples.rateY[i], samples.rateZ[i]]);
    if (!force || Number.isNaN(rate[0]) || samples.timeS[i] <= timeS[count - 1]) continue;
    for (let axis = 0; axis < 3; axis++) {
      rateRadps[3 * count + axis] = rate[axis] * RAD_PER_DEG;
      forceMps2[3 * count + axis] = force[axis];
    }
    timeS[count++] = samples.timeS[i];
  }
  return { timeS: timeS.subarray(0, count), rateRadps, forceMps2 };
}

/** The spans that can be integrated: between gaps, and clear of impacts. */
export function unbrokenSpans({ timeS, rateRadps, forceMps2 }: Imu): (TimeSpan & { endsInCrash: boolean })[] {
  const spans = [];
  let startS = timeS[0];
  for (let i = 0; i < timeS.length; i++) {
    const crashed = norm(sampleOf(forceMps2, i)) > CRASH_MPS2 || norm(sampleOf(rateRadps, i)) > CRASH_RADPS;
    if (!crashed && timeS[i + 1] - timeS[i] <= LONGEST_GAP_S) continue;
    const endS = timeS[i] - (crashed ? CRASH_MARGIN_S : 0);
    if (endS > startS) spans.push({ startS, endS, endsInCrash: crashed });
    startS = timeS[i + 1] + (crashed ? CRASH_MARGIN_S : 0);
  }
  return spans;
}

function sampleOf(values: Float32Array, i: number): Vector3 {
  return [values[3 * i], values[3 * i + 1], values[3 * i + 2]];
}

/** By trapezoids over every sample: thinning would alias the vibration further. */
export function integrate({ timeS, rateRadps, forceMps2 }: Imu, fromS: number, toS: number): Step {
  let turn = diagonal([1, 1, 1]);
  let velocityMps: Vector3 = [0, 0, 0];
  const [byBias, byScale] = [diagonal([0, 0, 0]), diagonal([0, 0, 0])];
  const [rateShake, forceShake]: Vector3[] = [0, 1].map(() => [0, 0, 0]);
  let turnedRad = 0;
  for (let i = Math.max(1, firstIndexFrom(timeS, fromS)); i < timeS.length && timeS[i - 1] < toS; i++) {
    const startS = Math.max(fromS, timeS[i - 1]);
    const stepS = Math.min(toS, timeS[i]) - startS;
    const intervalS = timeS[i] - timeS[i - 1];
    const share = (startS + stepS / 2 - timeS[i - 1]) / intervalS;
    const rateChange = plus(sampleOf(rateRadps, i), sampleOf(rateRadps, i - 1), -1);
    const forceChange = plus(sampleOf(forceMps2, i), sampleOf(forceMps2, i - 1), -1);
    const angleRad = times(plus(sampleOf(rateRadps, i - 1), rateChange, share), stepS);
    const halfTurn = rotationFromVector(times(angleRad, 0.5));
    const middle = multiply(turn, halfTurn);
    turn = multiply(middle, halfTurn);
    velocityMps = plus(velocityMps, apply(middle, plus(sampleOf(forceMps2, i - 1), forceChange, share)), stepS);
    turnedRad += norm(angleRad);
    for (let axis = 0; axis < 3; axis++) {
      for (let row = 0; row < 3; row++) {
        byBias[row][axis] += middle[row][axis] * stepS;
        byScale[row][axis] += middle[row][axis] * angleRad[axis];
      }
      rateShake[axis] += rateChange[axis] ** 2 * stepS * intervalS;
      forceShake[axis] += forceChange[axis] ** 2 * stepS * intervalS;
    }
  }
  return { durationS: toS - fromS, turn, velocityMps, byBias, byScale, rateShake, forceShake, turnedRad };
}

export function meanRateRadps(imu: Imu, atS: number, reachS: number): Vector3 {
  return times(rotationVectorRad(integrate(imu, atS - reachS, atS + reachS).turn), 1 / (2 * reachS));
}
