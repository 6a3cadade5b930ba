import type { BandMatrix } from './band-matrix.ts';
import type { MotionSettings } from './motion.ts';
import { type Node, NodeChain } from './node.ts';
import type { SignalEpoch, Velocity } from './signal-epoch.ts';
import { matrixFor, SignalProblem } from './signal-problem.ts';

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
/** The next window may be this much longer. Memory that is never written costs nothing. */
const SPARE_ROOM = 1.6;

/** The velocity halfway between each two epochs, from all their signals together. */
export function smoothSignals(epochs: SignalEpoch[], settings: MotionSettings): Velocity[] {
  const chain = new NodeChain(LONGEST_GAP_S);
  const nodes = epochs.flatMap((epoch) => chain.add(epoch));
  const problem = new SignalProblem(reusedMatrix(nodes.length));
  for (const node of nodes) problem.append(node, settings);
  if (nodes.some(({ joined }) => joined)) settle(problem);
  const nearData = markNearData(nodes);
  return nodes.flatMap(({ joined, epoch }, index) => {
    if (!joined) return epoch.alone ?? [];
    return nearData[index] ? problem.velocityBefore(index, SIGMA_SCALE) : [];
  });
}

/** A new one for each window would pile up faster than it is collected. */
let spare: WeakRef<{ nodes: number; matrix: BandMatrix }> | undefined;

function reusedMatrix(nodes: number): BandMatrix {
  const last = spare?.deref();
  if (last && last.nodes >= nodes) return last.matrix;
  const room = Math.ceil(SPARE_ROOM * nodes);
  const made = { nodes: room, matrix: matrixFor(room) };
  spare = new WeakRef(made);
  return made.matrix;
}

function settle(problem: SignalProblem): void {
  const { length } = problem.nodes;
  const trainEvery = Math.max(Math.round(length / TRAINING_NODES), 1);
  const lastMps = new Float64Array(2 * length);
  problem.solve(0);
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    for (let index = 0; index < length; index++) {
      problem.reweigh(index, index % trainEvery === 0);
      problem.followTrack(index);
    }
    problem.learn(0);
    problem.solve(0);
    const moved = movementSigmas(problem, lastMps);
    if (round >= LEAST_ROUNDS && moved < SETTLED_SIGMAS) break;
  }
}

/** Since the velocities given, which it brings up to date. */
function movementSigmas(problem: SignalProblem, lastMps: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < lastMps.length; at++) {
    const valueMps = problem.middleMps(at >> 1, at & 1);
    const movedMps = valueMps - lastMps[at];
    sum += Math.min(movedMps ** 2 / (problem.middleVariance(at >> 1, at & 1) + NEGLIGIBLE_MPS ** 2), 1);
    lastMps[at] = valueMps;
  }
  return Math.sqrt(sum / lastMps.length);
}

function markNearData(nodes: Node[]): boolean[] {
  const near = nodes.map(() => false);
  const reach = (from: number, direction: number): void => {
    let dataS = Number.NaN;
    for (let index = from; index >= 0 && index < nodes.length; index += direction) {
      const { epoch, stepS } = nodes[index];
      if (epoch.satellites >= LEAST_SUPPORT_SATELLITES) dataS = epoch.timeS;
      near[index] ||= Math.abs(epoch.timeS - stepS / 2 - dataS) <= FARTHEST_FROM_DATA_S;
    }
  };
  reach(0, 1);
  reach(nodes.length - 1, -1);
  return near;
}
