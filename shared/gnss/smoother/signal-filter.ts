import { DEFAULT_VERTICAL_SPEED_SIGMA_MPS } from '../solver/velocity-solver.ts';
import { DopplerLag } from './doppler-lag.ts';
import { type Node, nodeChain } from './node.ts';
import type { SignalEpoch, Velocity } from './signal-epoch.ts';
import { SignalProblem } from './signal-problem.ts';
import { LEAST_SUPPORT_SATELLITES } from './smooth-signals.ts';

const LONGEST_GAP_S = 3.5;
const FARTHEST_FROM_DATA_S = 2;
/** The latest few nodes are weighed again at each epoch. The two before them are solved too, but keep their weights. */
const OPEN_NODES = 3;
const SETTLED_NODES = 2;
/** So many more are held that are no longer solved, for the track's direction and for what they pass on. */
const FROZEN_NODES = 2;
const FIRST_OPEN = FROZEN_NODES + SETTLED_NODES;
const ROUNDS = 4;
/** The noise is fitted again every so many nodes, and at each of the first ones. */
const LEARNING_NODES = 20;
const MEMORY_S = 600;
const SIGMA_SCALE = 1.25;

/** The smoother's problem solved as the epochs arrive, looking only back. */
export class SignalFilter {
  readonly lag = new DopplerLag();
  private readonly verticalSpeedSigmaMps: number;
  private readonly nodesUpTo = nodeChain(LONGEST_GAP_S);
  private readonly problem = new SignalProblem();
  private nodesSeen = 0;
  private learnedS = Number.NaN;
  private dataS = Number.NaN;

  constructor(verticalSpeedSigmaMps = DEFAULT_VERTICAL_SPEED_SIGMA_MPS) {
    this.verticalSpeedSigmaMps = verticalSpeedSigmaMps;
  }

  /** The velocity halfway from the epoch before. */
  push(epoch: SignalEpoch): Velocity | undefined {
    const { problem } = this;
    this.lag.watch(epoch);
    const nodes = this.nodesUpTo(epoch);
    for (const node of nodes) this.advance(node);
    if (epoch.satellites >= LEAST_SUPPORT_SATELLITES) this.dataS = epoch.timeS;
    if (!nodes[0].joined) return epoch.alone;
    const nearData = epoch.timeS - this.dataS <= FARTHEST_FROM_DATA_S;
    return nearData ? problem.velocityBefore(problem.nodes.length - 1, SIGMA_SCALE) : undefined;
  }

  private advance(node: Node): void {
    const { problem, verticalSpeedSigmaMps } = this;
    const full = problem.nodes.length === FIRST_OPEN + OPEN_NODES;
    if (full) problem.nodes.shift();
    problem.append(node, { dopplerLagS: this.lag.lagS, verticalSpeedSigmaMps });
    const { length } = problem.nodes;
    const [start, open] = full ? [FROZEN_NODES, FIRST_OPEN] : [0, 0];
    problem.solve(start);
    for (let round = ROUNDS; round > 0; round--)
      problem.solve(start, open, (index) => round === 1 && index === length - OPEN_NODES);
    if (++this.nodesSeen > LEARNING_NODES && this.nodesSeen % LEARNING_NODES > 0) return;
    problem.learn(Math.exp(-(node.epoch.timeS - this.learnedS || 0) / MEMORY_S));
    this.learnedS = node.epoch.timeS;
  }
}
