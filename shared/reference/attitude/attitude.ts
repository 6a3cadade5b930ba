import { eulerOf, type Matrix3, nearestAxis, vectorOf } from '../../math/rotations.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { firstIndexFrom, type TimeSpan, usualIntervalS } from '../../math/series/sampling.ts';
import { hasKnownValue, sliceRows } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Track } from '../../model/track.ts';
import { bodyImu, type Imu, integrate, unbrokenSpans } from './imu.ts';
import { attitudeAfter } from './navigation.ts';
import { type Progress, solveTrajectory, type Trajectory } from './trajectory.ts';

export const SLOWEST_IMU_HZ = 20;
/** A logger that aims at that rate may fall a little short. */
const RATE_TOLERANCE = 0.95;
const ROWS_FOR_RATE = 4000;
const LARGEST_YAW_SIGMA_DEG = 10;
/** On real flights the errors were about twice what the filter's covariance gives. */
export const SIGMA_INFLATION = 2;
const LEAST_YAW_SIGMA_DEG = 0.5;
const MOVING_MPS = 0.5;
/** Near the ground the field is that of whatever lies there. */
const GROUND_MARGIN_S = 2;
const SHORTEST_MOTION_S = 10;

/** An attitude from the gyro, the accelerometer and the GNSS velocity, which owes nothing to any compass. */
export interface Attitude extends Trajectory {
  imu: Imu;
  source: string;
  /** The IMU's, which are taken for the body's. */
  axes: SensorAxes;
  /** The median while moving. */
  yawSigmaDeg: number;
  /** Of the trajectory's nodes. */
  timeS: Float64Array;
  /** From the first motion to the last. */
  moving: TimeSpan;
}

/** The span is what was solved. */
export interface AttitudeSummary extends TimeSpan {
  /** Why there is no yaw. Null when there is one. */
  cannotTell: 'no-imu' | 'slow-imu' | 'no-motion' | 'no-acceleration' | null;
  /** The IMU's name. What is unknown is null or NaN. */
  source: string | null;
  imuRateHz: number;
  /** The median while moving. */
  yawSigmaDeg: number;
  /** Positive when the GNSS is late against the IMU. */
  gnssLagS: number;
  /** What ended it before the motion did. */
  cutBy: 'crash' | 'imu-gap' | null;
}

export interface AttitudeOptions {
  /** An IMU's axes in the vehicle, where they are known. Otherwise gravity shows which is down. */
  axesOf?: (inertial: Inertial) => SensorAxes | null;
  onProgress?: Progress;
}

export type Solved = { summary: AttitudeSummary; attitude: Attitude | null };

/** Uses the first IMU that is fast enough, over the unbroken span with the most motion. */
export function solveAttitude(
  inertials: Inertial[],
  track: Track,
  { axesOf, onProgress }: AttitudeOptions = {},
): Solved {
  const none = Number.NaN;
  const summary: AttitudeSummary = {
    ...{ cannotTell: null, source: null, imuRateHz: none, yawSigmaDeg: none, gnssLagS: none },
    ...{ startS: none, endS: none, cutBy: null },
  };
  const refuse = (why: AttitudeSummary['cannotTell']): Solved => ({
    summary: { ...summary, cannotTell: why },
    attitude: null,
  });
  const usable = inertials.filter(hasGyroAndAccelerometer);
  const inertial = usable.find(canGiveAttitude);
  if (usable.length === 0) return refuse('no-imu');
  Object.assign(summary, { source: (inertial ?? usable[0]).source.name, imuRateHz: rateHz(inertial ?? usable[0]) });
  if (!inertial) return refuse('slow-imu');

  const axes = axesOf?.(inertial) ?? bodyAxes(inertial);
  const imu = bodyImu(inertial.samples, axes);
  const movingS = track.timeS.filter((_, i) => Math.hypot(track.speedMps[i], track.vuMps[i] || 0) > MOVING_MPS);
  const within = ({ startS, endS }: TimeSpan): Float64Array =>
    movingS.subarray(firstIndexFrom(movingS, startS), firstIndexFrom(movingS, endS));
  const [span] = unbrokenSpans(imu).sort((a, b) => within(b).length - within(a).length);
  const solvedS = span ? within(span) : [];
  const moving = { startS: solvedS[0] + GROUND_MARGIN_S, endS: solvedS[solvedS.length - 1] - GROUND_MARGIN_S };
  const isCut = solvedS.length < 0.95 * movingS.length;
  summary.cutBy = span?.endsInCrash ? 'crash' : isCut ? 'imu-gap' : null;
  if (!(moving.endS - moving.startS >= SHORTEST_MOTION_S) || !hasKnownValue(track.vnMps)) return refuse('no-motion');

  const trajectory = solveTrajectory(imu, track, { ...span, typicalS: median(solvedS) }, onProgress);
  const timeS = Float64Array.from(trajectory.models, ({ node }) => node.timeS);
  const variances = trajectory.yawVariances.filter((_, k) => timeS[k] >= moving.startS && timeS[k] <= moving.endS);
  const yawSigmaDeg = sigmaDegOf(median(variances));
  Object.assign(summary, moving, { yawSigmaDeg, gnssLagS: trajectory.lagS });
  if (!(yawSigmaDeg <= LARGEST_YAW_SIGMA_DEG)) return refuse('no-acceleration');
  return { summary, attitude: { ...trajectory, imu, source: inertial.source.name, axes, timeS, moving, yawSigmaDeg } };
}

export function canGiveAttitude(inertial: Inertial): boolean {
  return hasGyroAndAccelerometer(inertial) && rateHz(inertial) >= RATE_TOLERANCE * SLOWEST_IMU_HZ;
}

function hasGyroAndAccelerometer({ source, samples, alignment }: Inertial): boolean {
  const { rateX, rateY, rateZ, accelerationX, accelerationY, accelerationZ } = samples;
  const hasAll = [rateX, rateY, rateZ, accelerationX, accelerationY, accelerationZ].every(hasKnownValue);
  return hasAll && alignment !== 'none' && source.rateUnit === 'deg/s' && source.accelerationUnit === 'm/s2';
}

function rateHz({ samples }: Inertial): number {
  const from = Math.max(0, (samples.length - ROWS_FOR_RATE) >> 1);
  const { timeS, rateZ } = sliceRows(samples, from, from + ROWS_FOR_RATE);
  return 1 / usualIntervalS(timeS.filter((_, i) => !Number.isNaN(rateZ[i])));
}

/** Forward is the format's, unless that is upright. */
function bodyAxes({ source, samples }: Inertial): SensorAxes {
  const forces = [samples.accelerationX, samples.accelerationY, samples.accelerationZ];
  const down = nearestAxis(vectorOf((axis) => -median(forces[axis])));
  const forward = [source.axes?.forward, '+x', '+y'].find((axis) => axis && axis[1] !== down[1]);
  return { forward, down } as SensorAxes;
}

function sigmaDegOf(yawVariance: number): number {
  return Math.hypot(SIGMA_INFLATION * Math.sqrt(yawVariance) * DEG_PER_RAD, LEAST_YAW_SIGMA_DEG);
}

/** The last node at or before a time. −1 outside the trajectory. */
function nodeBefore({ timeS }: Attitude, atS: number): number {
  const next = firstIndexFrom(timeS, atS);
  return next === timeS.length ? -1 : timeS[next] === atS ? next : next - 1;
}

/** From the body's axes to north, east and down. The gyro carries it on from the node before. */
export function attitudeAt(attitude: Attitude, atS: number): Matrix3 | undefined {
  const model = attitude.models[nodeBefore(attitude, atS)];
  return model && attitudeAfter(model.state, integrate(attitude.imu, model.node.timeS, atS));
}

export type AttitudeColumns = Record<'rollDeg' | 'pitchDeg' | 'yawDeg' | 'yawSigmaDeg', Float64Array>;

/** At times of the IMU's clock, which the compasses of the same log share. NaN where it is not known. */
export function attitudeColumns(attitude: Attitude | null, timesS: Float64Array): AttitudeColumns {
  const [rollDeg, pitchDeg, yawDeg, yawSigmaDeg] = [0, 1, 2, 3].map(() => timesS.map(() => Number.NaN));
  for (const [i, timeS] of timesS.entries()) {
    const rotation = attitude && attitudeAt(attitude, timeS);
    if (!rotation) continue;
    [rollDeg[i], pitchDeg[i], yawDeg[i]] = eulerOf(rotation);
    yawSigmaDeg[i] = sigmaDegOf(attitude.yawVariances[nodeBefore(attitude, timeS)]);
  }
  return { rollDeg, pitchDeg, yawDeg, yawSigmaDeg };
}
