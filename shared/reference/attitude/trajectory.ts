import { norm, rotationFromEuler, type Vector3 } from '../../math/rotations.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import { clamp } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import { ErrorFilter, type Noise, tuned } from './error-filter.ts';
import { type Imu, integrate } from './imu.ts';
import {
  corrected,
  discountHovering,
  type Epoch,
  LAG,
  type Linearised,
  linearise,
  lineariseTrajectory,
  movedBack,
  NODE_INTERVAL_S,
  type Node,
  placeNodes,
  STATES,
  type State,
  VELOCITY,
} from './navigation.ts';
import { errorsAt, logLikelihood, smooth, smootherRecords } from './smoother.ts';

/** Autopilots' receivers were 0.06 to 0.27 s late. */
const USUAL_LAG_S = 0.12;
const LONGEST_LAG_S = 1;
const FIRST_YAWS_DEG = [0, 45, 90, 135, 180, 225, 270, 315];
const FIRST_YAW_SIGMA_RAD = 0.4;
const LONGEST_MOVE_RAD = 0.5;
const SETTLED_RAD = 0.002;
const MOST_ITERATIONS = 12;
const FIRST_NOISE: Noise = { gyroShake: 0.3, forceShake: 0.3, velocityMps: 0.1, forceBiasWalk: 0.003 };
/** Receivers smooth their velocity, so without the upper bounds the likelihood would discard the IMU. */
const NOISE_BOUNDS = {
  velocityMps: [0.025, 1],
  gyroShake: [0.03, 0.9],
  forceShake: [0.03, 0.9],
  forceBiasWalk: [0.001, 0.007],
};
const TUNING_FACTORS = [2, 1.4];
/** Three minutes show the noise as well as an hour does. */
const TUNING_NODES = 900;

/** Gets the share done, and may throw to cancel. */
export type Progress = (share: number) => void;

export interface Trajectory {
  /** About the smoothed states, with no yaw to be learnt from a hover. */
  models: Linearised[];
  noise: Noise;
  /** The nodes that noise is tuned on. */
  typical: { from: number; to: number };
  /** Positive when the GNSS is late. */
  lagS: number;
  yawVariances: Float64Array;
}

/** The likeliest attitude and velocity over a span, from the IMU and the GNSS velocity alone. */
export function solveTrajectory(
  imu: Imu,
  track: Track,
  span: TimeSpan & { typicalS: number },
  onProgress?: Progress,
): Trajectory {
  let [lagS, noise] = [USUAL_LAG_S, FIRST_NOISE];
  const epochs = nodeEpochs(track, span);
  const middle = epochs.findIndex(({ timeS }) => timeS >= span.typicalS);
  const from = Math.max(0, Math.min(middle - TUNING_NODES / 2, epochs.length - TUNING_NODES));
  const typical = { from, to: Math.min(epochs.length, from + TUNING_NODES) };
  const models = likeliestStart(imu, placeNodes(imu, epochs, lagS), onProgress);
  const records = smootherRecords(models.length);
  settle(models, noise, records, () => onProgress?.(0.3));
  for (const [round, factor] of TUNING_FACTORS.entries()) {
    const report = (): void => onProgress?.(0.45 + 0.27 * round);
    const moveS = clamp(lagS + models[0].state.values[LAG], -LONGEST_LAG_S, LONGEST_LAG_S) - lagS;
    lagS += moveS;
    const moved = models.map((model) => movedBack(model, moveS));
    lineariseTrajectory(moved, placeNodes(imu, epochs, lagS), models);
    noise = tuned(noise, NOISE_BOUNDS, factor, (trial) => {
      report();
      return logLikelihood(models.slice(from, typical.to), trial);
    });
    settle(models, noise, records, report);
  }
  discountHovering(models);
  const yawVariances = smooth(models, noise, records, true);
  return { models, noise, typical, lagS: lagS + models[0].state.values[LAG], yawVariances };
}

/** The receiver's epochs at about five a second: thinned, or with the gaps filled. */
function nodeEpochs({ timeS, vnMps, veMps, vuMps, speedMps }: Track, { startS, endS }: TimeSpan): Epoch[] {
  const epochs: Epoch[] = [];
  for (let i = firstIndexFrom(timeS, startS + 2 * USUAL_LAG_S); timeS[i] < endS; i++) {
    const measuredMps: Vector3 = speedMps[i] === 0 ? [0, 0, -vuMps[i]] : [vnMps[i], veMps[i], -vuMps[i]];
    const sinceS = timeS[i] - (epochs.at(-1)?.timeS ?? Number.NaN);
    if (Number.isNaN(measuredMps[0] + measuredMps[1]) || sinceS < 0.7 * NODE_INTERVAL_S) continue;
    const steps = Math.round(sinceS / NODE_INTERVAL_S);
    for (let left = steps - 1; left > 0; left--)
      epochs.push({ timeS: timeS[i] - (left * sinceS) / steps, measuredMps: null });
    epochs.push({ timeS: timeS[i], measuredMps });
  }
  return epochs;
}

function likeliestStart(imu: Imu, nodes: Node[], onProgress?: Progress): Linearised[] {
  const likelihoods = FIRST_YAWS_DEG.map((yawDeg, index) => {
    onProgress?.((0.3 * index) / FIRST_YAWS_DEG.length);
    return filterFrom(yawDeg, imu, nodes);
  });
  const states: State[] = [];
  filterFrom(FIRST_YAWS_DEG[likelihoods.indexOf(Math.max(...likelihoods))] ?? 0, imu, nodes, states);
  return lineariseTrajectory(states, nodes);
}

/** An extended Kalman filter, levelled by the first second. Gives its log likelihood, and fills `states`. */
function filterFrom(yawDeg: number, imu: Imu, nodes: Node[], states?: State[]): number {
  const [x, y, z] = integrate(imu, nodes[0].timeS, nodes[0].timeS + 1).velocityMps;
  const [rollRad, pitchRad] = [Math.atan2(-y, -z), Math.atan2(x, Math.hypot(y, z))];
  let state: State = {
    attitude: rotationFromEuler([rollRad * DEG_PER_RAD, pitchRad * DEG_PER_RAD, yawDeg]),
    values: Array.from({ length: STATES }, (_, i) => nodes[0].measuredMps?.[i - VELOCITY] || 0),
  };
  const filter = new ErrorFilter(FIRST_NOISE, { yawSigmaRad: FIRST_YAW_SIGMA_RAD });
  for (const node of nodes) {
    states?.push(state);
    const [model, predicted] = linearise(state, node);
    filter.measureVelocity(model);
    filter.advance(model);
    state = corrected(predicted, filter.errors[0]);
    filter.errors[0].fill(0);
  }
  return filter.logLikelihood;
}

/** Gauss–Newton: smooths, and linearises again about the result. */
function settle(models: Linearised[], noise: Noise, records: Float64Array, onIteration: () => void): void {
  const nodes = models.map(({ node }) => node);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    onIteration();
    smooth(models, noise, records);
    const largestRad = models.reduce((largest, _, k) => Math.max(largest, norm(errorsAt(records, k))), 0);
    const share = Math.min(1, LONGEST_MOVE_RAD / largestRad);
    const states = models.map(({ state }, k) => corrected(state, errorsAt(records, k), share));
    lineariseTrajectory(states, nodes, models);
    if (!(largestRad > SETTLED_RAD)) break;
  }
}
