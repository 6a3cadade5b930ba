import type { MotionSettings } from './motion.ts';
import { MIDDLE_COVARIANCE, type Node, nodeChain, recycle, SOLUTION } from './node.ts';
import type { SignalEpoch, Velocity } from './signal-epoch.ts';
import { SignalProblem } from './signal-problem.ts';
import { MIDDLE } from './unknowns.ts';

const LONGEST_GAP_S = 10;
/** Nothing is given farther than this from an epoch with enough satellites to say something of the velocity. */
const FARTHEST_FROM_DATA_S = 3;
export const LEAST_SUPPORT_SATELLITES = 2;

const LEAST_ROUNDS = 5;
/** More begin to fit the errors. */
const MOST_ROUNDS = 14;
/** The rounds end when the last one has moved the velocities by less than this many sigmas, as an RMS. */
const SETTLED_SIGMAS = 0.05;
/** Added to that sigma, so that no rounds are spent on fractions of a millimetre a second. */
const NEGLIGIBLE_MPS = 0.02;
/** The noise is learned from no more nodes than about this many. */
const TRAINING_NODES = 1500;
const SIGMA_SCALE = 1.5;

/** The velocity halfway between each two epochs, from all their signals together. */
export function smoothSignals(epochs: SignalEpoch[], settings: MotionSettings): Velocity[] {
  const nodesUpTo = nodeChain(LONGEST_GAP_S);
  const problem = new SignalProblem();
  const { nodes } = problem;
  for (const epoch of epochs) for (const node of nodesUpTo(epoch)) problem.append(node, settings);
  if (nodes.some(({ joined }) => joined)) settle(problem);
  const dataS = epochs.filter(({ satellites }) => satellites >= LEAST_SUPPORT_SATELLITES).map(({ timeS }) => timeS);
  const velocities: Velocity[] = [];
  for (let index = 0, next = 0; index < nodes.length; index++) {
    const { joined, epoch, stepS } = nodes[index];
    const timeS = epoch.timeS - stepS / 2;
    while (timeS - dataS[next] > FARTHEST_FROM_DATA_S) next++;
    if (dataS[next] - timeS <= FARTHEST_FROM_DATA_S) velocities.push(problem.velocityBefore(index, SIGMA_SCALE));
    else if (!joined && epoch.alone) velocities.push(epoch.alone);
  }
  recycle(nodes);
  return velocities;
}

function settle(problem: SignalProblem): void {
  const { length } = problem.nodes;
  const trainEvery = Math.max(Math.round(length / TRAINING_NODES), 1);
  const lastMps = new Float64Array(2 * length);
  problem.solve(0);
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    problem.solve(0, 0, (index) => index % trainEvery === 0);
    problem.learn(0);
    const moved = movementSigmas(problem.nodes, lastMps);
    if (round >= LEAST_ROUNDS && moved < SETTLED_SIGMAS) break;
  }
}

/** Since the velocities given, which it brings up to date. */
function movementSigmas(nodes: Node[], lastMps: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < lastMps.length; at++) {
    const { state } = nodes[at >> 1];
    const axis = at & 1;
    const movedMps = state[SOLUTION + MIDDLE + axis] - lastMps[at];
    sum += Math.min(movedMps ** 2 / (state[MIDDLE_COVARIANCE + 2 * axis] + NEGLIGIBLE_MPS ** 2), 1);
    lastMps[at] += movedMps;
  }
  return Math.sqrt(sum / lastMps.length);
}
