import { metresPerDegree } from '../../gnss/geodesy.ts';
import { type Equation, regressRobustly } from '../../math/least-squares.ts';
import { type Table, unknownColumn } from '../../math/series/table.ts';
import { thinned } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import type { AntennaOffset } from '../types/settings.ts';
import { offsetAtM, type ReferenceMotion, referenceAt } from './reference-motion.ts';

/** Below this the direction of travel is too noisy to stand for the vehicle's. */
const LEAST_STEERING_MPS = 0.5;
const RATE_REACH_S = 0.25;
const LONGEST_REVERSING_M = 50;
const MOST_EPOCHS_FITTED = 3000;
const FEWEST_EPOCHS_FITTED = 60;
const FIT = { blocks: 10, rounds: 3, outlierMedians: 3, expectsZero: true };
const PLAIN_SIGMAS = 4;
const SMALLEST_OFFSET_M = 0.05;
/** Positions and velocities may disagree by this share of the offset, since vehicles slip and receivers smooth. */
const AGREEING_SHARE = 0.3;

/** With the unit vector that points forward, the turn rate clockwise, and the acceleration. */
type Vehicle = ReferenceMotion & Table<'east' | 'north' | 'turnRadps' | 'aeMps2' | 'anMps2'>;
type Estimate = { valueM: number; sigmaM: number };

/**
 * The reference, moved to the receiver's antenna. `auto` takes the offset that the drive plainly shows, and else none.
 * `rows` are the epochs to fit it to.
 */
export function referenceAtAntenna(
  track: Track,
  reference: Track,
  given: AntennaOffset | 'auto',
  rows: Int32Array,
): { motion: ReferenceMotion; offset: AntennaOffset } {
  const motion = vehicleAt(track.timeS, reference);
  const offset = given === 'auto' ? fitOffset(track, motion, rows) : given;
  const { east, north, turnRadps } = motion;
  const { forwardM, rightM } = offset;
  for (let i = 0; i < motion.length; i++) {
    const eastM = forwardM * east[i] + rightM * north[i] || 0;
    const northM = forwardM * north[i] - rightM * east[i] || 0;
    const scale = metresPerDegree(motion.latDeg[i]);
    motion.latDeg[i] += northM / scale.north;
    motion.lonDeg[i] += eastM / scale.east;
    motion.veMps[i] += turnRadps[i] * northM || 0;
    motion.vnMps[i] -= turnRadps[i] * eastM || 0;
  }
  return { motion, offset };
}

/** The vehicle is taken to point where it goes, but for short stretches in reverse, and to keep its direction at rest. */
function vehicleAt(timesS: Float64Array, reference: Track): Vehicle {
  const [before, now, after] = [-1, 0, 1].map((side) => referenceAt(timesS, reference, side * RATE_REACH_S));
  const { length, veMps, vnMps } = now;
  const aeMps2 = after.veMps.map((mps, i) => (mps - before.veMps[i]) / (2 * RATE_REACH_S));
  const anMps2 = after.vnMps.map((mps, i) => (mps - before.vnMps[i]) / (2 * RATE_REACH_S));
  const [east, north, turnRadps] = [0, 1, 2].map(() => unknownColumn(length));
  const legs = [{ start: 0, lengthM: 0 }];
  for (let i = 0, last = -1; i < length; i++) {
    const speedMps = Math.hypot(veMps[i], vnMps[i]);
    [east[i], north[i]] = [east[i - 1], north[i - 1]];
    if (!(speedMps >= LEAST_STEERING_MPS)) continue;
    [east[i], north[i]] = [veMps[i] / speedMps, vnMps[i] / speedMps];
    turnRadps[i] = (aeMps2[i] * north[i] - anMps2[i] * east[i]) / speedMps;
    if (last < 0) [east, north].map((column) => column.fill(column[i], 0, i));
    else if (east[i] * east[last] + north[i] * north[last] < -0.5) legs.push({ start: i, lengthM: 0 });
    else if (last === i - 1) legs[legs.length - 1].lengthM += speedMps * (timesS[i] - timesS[last]);
    last = i;
  }
  legs.forEach(({ start, lengthM }, leg) => {
    const others = [legs[leg - 1], legs[leg + 1]].filter(Boolean).map((other) => other.lengthM);
    if (others.length === 0 || lengthM >= Math.min(LONGEST_REVERSING_M, ...others)) return;
    for (let i = start; i < (legs[leg + 1]?.start ?? length); i++) [east[i], north[i]] = [-east[i], -north[i]];
  });
  return { ...now, east, north, turnRadps, aeMps2, anMps2 };
}

/**
 * A rigid offset shifts the positions, and swings the velocity in turns. It counts only where the two agree.
 * A lag and a constant position error are fitted beside it so that it cannot stand for them, and stay in the errors.
 */
function fitOffset(track: Track, motion: Vehicle, rows: Int32Array): AntennaOffset {
  const { east, north, turnRadps, aeMps2, anMps2 } = motion;
  const steered = rows.filter((i) => !Number.isNaN(turnRadps[i]));
  const some = [...thinned(steered, MOST_EPOCHS_FITTED)];
  const velocities = some.flatMap((i): Equation[] => [
    [track.veMps[i] - motion.veMps[i], turnRadps[i] * north[i], -turnRadps[i] * east[i], aeMps2[i]],
    [track.vnMps[i] - motion.vnMps[i], -turnRadps[i] * east[i], -turnRadps[i] * north[i], anMps2[i]],
  ]);
  const positions = some.flatMap((i): Equation[] => {
    const { eastM, northM } = offsetAtM(motion, track, i);
    return [
      [eastM, east[i], north[i], motion.veMps[i], 1, 0],
      [northM, north[i], -east[i], motion.vnMps[i], 0, 1],
    ];
  });
  const [byVelocity, byPosition] = [velocities, positions].map(estimate);
  return { forwardM: agreedM(byVelocity[0], byPosition[0]), rightM: agreedM(byVelocity[1], byPosition[1]) };
}

/** Of the errors east and north. The first two terms are the offset. */
function estimate(all: Equation[]): Estimate[] {
  const equations = all.filter((equation) => equation.every(Number.isFinite));
  const unknown = [0, 1].map(() => ({ valueM: 0, sigmaM: Number.POSITIVE_INFINITY }));
  if (equations.length < 2 * FEWEST_EPOCHS_FITTED) return unknown;
  const regression = regressRobustly(equations, { ...FIT, terms: equations[0].length - 1 });
  const terms = regression.solve();
  if (terms.some(Number.isNaN)) return unknown;
  return regression.uncertainties().map(({ sigma }, t) => ({ valueM: terms[t], sigmaM: sigma }));
}

function agreedM(one: Estimate, other: Estimate): number {
  const { valueM, sigmaM } = one.sigmaM < other.sigmaM ? one : other;
  const slackM = PLAIN_SIGMAS * Math.hypot(one.sigmaM, other.sigmaM) + AGREEING_SHARE * Math.abs(valueM);
  const plain = Math.abs(valueM) > Math.max(SMALLEST_OFFSET_M, PLAIN_SIGMAS * sigmaM);
  return plain && Math.abs(one.valueM - other.valueM) <= slackM ? valueM : 0;
}
