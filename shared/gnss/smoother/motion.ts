import { DOPPLER_DRIFT, DRIFT_WALK, firstWeight, LEVEL, PHASE_DRIFT, STEADY, SWAY } from './assumptions.ts';
import { levelOf } from './error-mixture.ts';
import { ASSUMPTIONS, MOST_TERMS, type Node } from './node.ts';
import { EARLIER, END, MIDDLE, START, UNKNOWNS } from './unknowns.ts';

/** How long an acceleration lasts: along the track, across it in a turn, and across it on a straight. */
const ALONG_MEMORY_S = 6;
const TURN_MEMORY_S = 5;
const STRAIGHT_MEMORY_S = 1;
/** How long a climb lasts, for a platform whose vertical speed has the usual sigma. */
const CLIMB_MEMORY_S = 5;
const USUAL_CLIMB_MPS = 0.3;
/** The share of the Doppler's clock drift at the epoch before in the mean drift since. */
const EARLIER_DRIFT_SHARE = 0.3;
/** A clock that seems to move faster than this has jumped. */
const JUMP_MPS = 10;
const SURE_JUMP_MPS = 100;

const SPEED_EDGES_MPS = Float64Array.of(0.03, 0.3, 2.5, 5, 9);
const TURN_EDGES_MPS2 = Float64Array.of(0.15, 0.4, 1);
/** The sideways acceleration is judged over this long before and after. */
const NEARBY_S = 1;
/** Below this speed the track has no direction of its own. */
const LEAST_DIRECTED_MPS = 0.3;

export interface MotionSettings {
  /** Positive when the Doppler is late against the phase. */
  dopplerLagS: number;
  /** Infinity assumes nothing. */
  verticalSpeedSigmaMps: number;
}

/** Writes a new node's assumptions. Until `followTrack`, they treat all directions alike. */
export function assumeMotion(node: Node, before: Node | undefined, settings: MotionSettings): void {
  const { stepS, assumedWeights: weights, coefficients } = node;
  const joined = before !== undefined && node.joined;
  for (let slot = joined ? 0 : DOPPLER_DRIFT; slot < ASSUMPTIONS; slot++) weights[slot] = firstWeight(slot);
  assumeSteadyClock(node, joined ? before : undefined);
  // The Doppler sees the velocity of a moment ago: on the parabola through the interval, or beyond it on its chord.
  const back = joined ? settings.dopplerLagS / stepS : 0;
  const bulge = back > 0 && back < 1 ? back * (1 - back) : 0;
  for (const slot of SWAY) coefficients.set([2 * bulge - back, -4 * bulge, 2 * bulge + back - 1, 1], slot * MOST_TERMS);
  if (!joined) return;

  const halfS = stepS / 2;
  const climbS = CLIMB_MEMORY_S * (settings.verticalSpeedSigmaMps / USUAL_CLIMB_MPS) ** 2;
  const scale = 1 / Math.sqrt(halfS);
  for (const slot of LEVEL) coefficients.set([-Math.exp(-halfS / climbS) * scale, scale], slot * MOST_TERMS);
  node.speed = 3;
  node.turn = 2;
  if (before.joined) assumeSteady(node, STEADY[0], before.stepS / 2, 1, 0, 1, 0);
  else weights[STEADY[0]] = weights[STEADY[0] + 1] = 0;
  assumeSteady(node, STEADY[1], halfS, 1, 0, 1, 0);
}

function assumeSteadyClock(node: Node, before: Node | undefined): void {
  const { epoch, assumedWeights: weights, assumedValues: values, coefficients } = node;
  const { dopplerOffsetMps, phaseOffsetMps } = epoch;
  const phaseJumped = Math.abs(phaseOffsetMps - (before?.driftMps ?? Number.NaN)) > SURE_JUMP_MPS;
  const phaseDriftMps = phaseJumped && before?.follows ? Number.NaN : phaseOffsetMps;
  node.driftMps = [dopplerOffsetMps, phaseDriftMps, before?.driftMps].find(Number.isFinite) ?? 0;
  const stepMps = before ? node.driftMps - before.driftMps : 0;
  const earlier = before ? EARLIER_DRIFT_SHARE : 0;
  const scale = before ? 1 / Math.sqrt(node.stepS) : 0;
  coefficients.set([-scale, scale], DRIFT_WALK * MOST_TERMS);
  coefficients.set([earlier, -1, 1 - earlier], DOPPLER_DRIFT * MOST_TERMS);
  coefficients.set([1, -1], PHASE_DRIFT * MOST_TERMS);
  values[DRIFT_WALK] = -stepMps * scale;
  values[DOPPLER_DRIFT] = earlier * stepMps;
  values[PHASE_DRIFT] = node.driftMps - phaseOffsetMps || 0;
  for (const slot of [DRIFT_WALK, DOPPLER_DRIFT, PHASE_DRIFT]) {
    const sizeMps = Math.abs(values[slot]);
    if (sizeMps > JUMP_MPS) weights[slot] = sizeMps > SURE_JUMP_MPS ? 0 : sizeMps ** -2;
  }
}

/** Resolves a node's accelerations along and across the track as last solved, so that a steady turn costs little. */
export function followTrack(nodes: Node[], index: number, solution: Float64Array): void {
  const node = nodes[index];
  const row = index * UNKNOWNS;
  const east = solution[row + (node.joined ? MIDDLE : END)];
  const north = solution[row + (node.joined ? MIDDLE : END) + 1];
  const speedMps = Math.sqrt(east * east + north * north);
  node.speed = levelOf(speedMps, SPEED_EDGES_MPS);
  if (!node.joined) return;

  const reach = Math.max(1, Math.round(NEARBY_S / node.stepS));
  let first = index - 1;
  let last = index;
  while (first >= index - reach && first > 0 && nodes[first].joined) first--;
  while (last < index + reach && last + 1 < nodes.length && nodes[last + 1].joined) last++;
  const eastMps = solution[last * UNKNOWNS + END] - solution[first * UNKNOWNS + END];
  const northMps = solution[last * UNKNOWNS + END + 1] - solution[first * UNKNOWNS + END + 1];
  const spanS = nodes[last].epoch.timeS - nodes[first].epoch.timeS;
  node.turn = levelOf(Math.abs(eastMps * north - northMps * east) / (speedMps * spanS), TURN_EDGES_MPS2);

  const before = nodes[index - 1];
  if (before.joined) steer(node, STEADY[0], before.stepS / 2, solution, row + EARLIER, row + START, row + MIDDLE);
  steer(node, STEADY[1], node.stepS / 2, solution, row + START, row + MIDDLE, row + END);
}

/** Takes the track's directions between three velocities in turn. At a stop or a reversal the faster serves for both. */
function steer(node: Node, slot: number, firstS: number, x: Float64Array, a: number, b: number, c: number): void {
  const east1 = x[a] + x[b];
  const north1 = x[a + 1] + x[b + 1];
  const east2 = x[b] + x[c];
  const north2 = x[b + 1] + x[c + 1];
  const size1 = Math.sqrt(east1 * east1 + north1 * north1);
  const size2 = Math.sqrt(east2 * east2 + north2 * north2);
  if (Math.min(size1, size2) > 2 * LEAST_DIRECTED_MPS && east1 * east2 + north1 * north2 > 0) {
    assumeSteady(node, slot, firstS, east1 / size1, north1 / size1, east2 / size2, north2 / size2);
  } else if (Math.max(size1, size2) > 0) {
    const east = size1 > size2 ? east1 / size1 : east2 / size2;
    const north = size1 > size2 ? north1 / size1 : north2 / size2;
    assumeSteady(node, slot, firstS, east, north, east, north);
  }
}

/** Two equations: the acceleration along the track, and that across it, is what is left of the one before. */
function assumeSteady(
  node: Node,
  slot: number,
  firstS: number,
  east1: number,
  north1: number,
  east2: number,
  north2: number,
): void {
  const secondS = node.stepS / 2;
  const meanS = (firstS + secondS) / 2;
  const scale = 1 / Math.sqrt(meanS);
  const second = scale / secondS;
  const along = (Math.exp(-meanS / ALONG_MEMORY_S) * scale) / firstS;
  const across = (Math.exp(-meanS / (node.turn > 0 ? TURN_MEMORY_S : STRAIGHT_MEMORY_S)) * scale) / firstS;
  writeChange(node.coefficients, slot, along * east1, along * north1, second * east2, second * north2);
  writeChange(node.coefficients, slot + 1, across * north1, -across * east1, second * north2, -second * east2);
}

function writeChange(
  c: Float64Array,
  slot: number,
  east1: number,
  north1: number,
  east2: number,
  north2: number,
): void {
  const at = slot * MOST_TERMS;
  c[at] = east1;
  c[at + 1] = north1;
  c[at + 2] = -east1 - east2;
  c[at + 3] = -north1 - north2;
  c[at + 4] = east2;
  c[at + 5] = north2;
}
