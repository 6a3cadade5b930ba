import { DOPPLER_DRIFT, DRIFT_WALK, FORMS, LEVEL, PHASE_DRIFT, STEADY, SWAY } from './assumptions.ts';
import { levelOf } from './error-mixture.ts';
import { ASSUMED_FIELDS, COEFFICIENTS, type Node, SOLUTION, VALUE, WEIGHT } from './node.ts';
import { EARLIER, END, MIDDLE, START } from './unknowns.ts';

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
  const { stepS, joined } = node;
  assumeSteadyClock(node, joined ? before : undefined);
  // The Doppler sees the velocity of a moment ago: on the parabola through the interval, or beyond it on its chord.
  const back = joined ? settings.dopplerLagS / stepS : 0;
  const bulge = back > 0 && back < 1 ? back * (1 - back) : 0;
  for (const slot of SWAY) assume(node, slot, [2 * bulge - back, -4 * bulge, 2 * bulge + back - 1, 1]);
  if (!before || !joined) return;

  const halfS = stepS / 2;
  const climbS = CLIMB_MEMORY_S * (settings.verticalSpeedSigmaMps / USUAL_CLIMB_MPS) ** 2;
  const scale = 1 / Math.sqrt(halfS);
  for (const slot of LEVEL) assume(node, slot, [-Math.exp(-halfS / climbS) * scale, scale]);
  node.speed = 3;
  node.turn = 2;
  if (before.joined) assumeSteady(node, STEADY[0], before.stepS / 2, 1, 0, 1, 0);
  assumeSteady(node, STEADY[1], halfS, 1, 0, 1, 0);
  for (let slot = STEADY[before.joined ? 0 : 1]; slot < LEVEL[0]; slot++) assume(node, slot, []);
}

function assume({ state }: Node, slot: number, coefficients: number[], value = 0): void {
  const at = slot * ASSUMED_FIELDS;
  const sizeMps = Math.abs(value);
  state[at + WEIGHT] = sizeMps > SURE_JUMP_MPS ? 0 : (sizeMps > JUMP_MPS ? sizeMps : FORMS[slot].firstSigma) ** -2;
  state[at + VALUE] = value;
  for (let i = 0; i < coefficients.length; i++) state[at + COEFFICIENTS + i] = coefficients[i];
}

function assumeSteadyClock(node: Node, before: Node | undefined): void {
  const { dopplerOffsetMps, phaseOffsetMps } = node.epoch;
  const phaseJumped = Math.abs(phaseOffsetMps - (before?.driftMps ?? Number.NaN)) > SURE_JUMP_MPS;
  const phaseDriftMps = phaseJumped && before?.follows ? Number.NaN : phaseOffsetMps;
  node.driftMps = [dopplerOffsetMps, phaseDriftMps, before?.driftMps].find(Number.isFinite) ?? 0;
  const stepMps = before ? node.driftMps - before.driftMps : 0;
  const earlier = before ? EARLIER_DRIFT_SHARE : 0;
  const scale = 1 / Math.sqrt(node.stepS);
  if (before) assume(node, DRIFT_WALK, [-scale, scale], -stepMps * scale);
  assume(node, DOPPLER_DRIFT, [earlier, -1, 1 - earlier], earlier * stepMps);
  assume(node, PHASE_DRIFT, [1, -1], node.driftMps - phaseOffsetMps || 0);
}

/** Resolves a node's accelerations along and across the track as last solved, so that a steady turn costs little. */
export function followTrack(nodes: Node[], index: number): void {
  const node = nodes[index];
  const east = node.state[SOLUTION + (node.joined ? MIDDLE : END)];
  const north = node.state[SOLUTION + (node.joined ? MIDDLE : END) + 1];
  const speedMps = Math.sqrt(east * east + north * north);
  node.speed = levelOf(speedMps, SPEED_EDGES_MPS);
  if (!node.joined) return;

  const reach = Math.max(1, Math.round(NEARBY_S / node.stepS));
  let first = index - 1;
  let last = index;
  while (first >= index - reach && first > 0 && nodes[first].joined) first--;
  while (last < index + reach && last + 1 < nodes.length && nodes[last + 1].joined) last++;
  const eastMps = nodes[last].state[SOLUTION + END] - nodes[first].state[SOLUTION + END];
  const northMps = nodes[last].state[SOLUTION + END + 1] - nodes[first].state[SOLUTION + END + 1];
  const spanS = nodes[last].epoch.timeS - nodes[first].epoch.timeS;
  node.turn = levelOf(Math.abs(eastMps * north - northMps * east) / (speedMps * spanS), TURN_EDGES_MPS2);

  const before = nodes[index - 1];
  if (before.joined) steer(node, STEADY[0], before.stepS / 2, EARLIER, START, MIDDLE);
  steer(node, STEADY[1], node.stepS / 2, START, MIDDLE, END);
}

/** Takes the track's directions between three velocities in turn. At a stop or a reversal the faster serves for both. */
function steer(node: Node, slot: number, firstS: number, a: number, b: number, c: number): void {
  const { state } = node;
  const east1 = state[SOLUTION + a] + state[SOLUTION + b];
  const north1 = state[SOLUTION + a + 1] + state[SOLUTION + b + 1];
  const east2 = state[SOLUTION + b] + state[SOLUTION + c];
  const north2 = state[SOLUTION + b + 1] + state[SOLUTION + c + 1];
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
  writeChange(node, slot, 0, along * east1, second * east2);
  writeChange(node, slot, 1, along * north1, second * north2);
  writeChange(node, slot + 1, 0, across * north1, second * north2);
  writeChange(node, slot + 1, 1, -across * east1, -second * east2);
}

function writeChange({ state }: Node, slot: number, axis: number, first: number, second: number): void {
  const at = slot * ASSUMED_FIELDS + COEFFICIENTS + axis;
  state[at] = first;
  state[at + 2] = -first - second;
  state[at + 4] = second;
}
