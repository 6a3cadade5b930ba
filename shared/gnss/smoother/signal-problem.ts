import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { placeBetween } from '../solver/phase-interval.ts';
import { assumptionMixtures, reweighAssumptions } from './assumptions.ts';
import { routinesFor } from './elimination.ts';
import { ErrorMixture } from './error-mixture.ts';
import { addMeasurements, reweighMeasurements } from './measurements.ts';
import { assumeMotion, followTrack, type MotionSettings } from './motion.ts';
import { BLOCK_SIZE, BLOCK_VECTOR, BLOCKS, MIDDLE_COVARIANCE, type Node, SOLUTION, STATE_SIZE } from './node.ts';
import { classify, SIGNAL_ERRORS } from './signal-classes.ts';
import type { Velocity } from './signal-epoch.ts';
import { END, MIDDLE, START } from './unknowns.ts';

/** What no residual shows, such as the body's roll under the antenna. It fades out towards a standstill. */
const UNSEEN_MPS = 0.02;
const UNSEEN_FROM_MPS = 1;
/**
 * In a turn, each point of a vehicle has a course of its own, and where the antenna sits is known only roughly.
 * A walker turns far faster than that applies to, so the angle has a limit.
 */
const LEVER_M = 0.35;
const GREATEST_LEVER_RAD = 1.5 * RAD_PER_DEG;
const NOTHING = new Float64Array(STATE_SIZE);

/**
 * One least-squares problem that holds every Doppler and every phase step of a run of epochs. With u towards the
 * satellite and the names of unknowns.ts, a Doppler is −u·SEEN + DOPPLER_CLOCK, and a phase step, even a lone one, is
 * −u·(START + 4 MIDDLE + END) / 6 + PHASE_CLOCK. The assumptions in motion.ts tie the epochs together.
 */
export class SignalProblem {
  readonly nodes: Node[] = [];
  private readonly assumedErrors = assumptionMixtures();
  private readonly signalErrors = SIGNAL_ERRORS.map((kind) => new ErrorMixture(kind));

  append(node: Node, settings: MotionSettings): void {
    const before = this.nodes.at(-1);
    node.dopplerLagS = settings.dopplerLagS;
    assumeMotion(node, before, settings);
    classify(node, before);
    this.nodes.push(node);
  }

  /**
   * Solves the nodes from `start` on. Earlier ones count as they were when last solved, and are not updated.
   * From `open` on, each equation is first weighed again, and counts towards `learn` if its node `trains`.
   */
  solve(start: number, open = this.nodes.length, trains?: (index: number) => boolean): void {
    const { nodes } = this;
    for (let index = start; index < nodes.length; index++) this.takeIn(index, index >= open, trains?.(index) ?? false);
    // One more node, with no equations, settles what the last one passes on.
    let after: Float64Array = NOTHING.slice();
    const { eliminate, substitute } = routinesFor(nodes[start].dopplerLagS !== 0);
    eliminate(after, nodes[nodes.length - 1].state);
    substitute(after, NOTHING);
    for (let index = nodes.length - 1; index >= start; index--) {
      routinesFor(nodes[index].dopplerLagS !== 0).substitute(nodes[index].state, after);
      after = nodes[index].state;
    }
  }

  private takeIn(index: number, reweighs: boolean, trains: boolean): void {
    const { nodes, signalErrors } = this;
    const node = nodes[index];
    if (reweighs) reweighAssumptions(node, this.assumedErrors, trains);
    if (reweighs) followTrack(nodes, index);
    for (let kind = 0; kind < signalErrors.length; kind++) {
      if (reweighs) reweighMeasurements(nodes, index, kind, signalErrors[kind], trains);
      addMeasurements(node, kind);
    }
    routinesFor(node.dopplerLagS !== 0).eliminate(node.state, index > 0 ? nodes[index - 1].state : NOTHING);
  }

  learn(kept: number): void {
    for (const mixture of new Set([...this.assumedErrors, ...this.signalErrors])) mixture.learn(kept);
  }

  /** The velocity halfway to a joined node. Weights fitted to the data flatter it, so its sigma is scaled by `sigmaScale`. */
  velocityBefore(index: number, sigmaScale: number): Velocity {
    const { epoch, stepS, state } = this.nodes[index];
    // The phase measures only the mean over the interval. It takes the Doppler to tell the middle from that.
    const at = Number.isNaN(epoch.dopplerOffsetMps) ? BLOCKS + BLOCK_SIZE + BLOCK_VECTOR : SOLUTION + MIDDLE;
    const velocityMps = [state[at], state[at + 1], state[at + 2]];
    const unseenMps = UNSEEN_MPS * Math.min(Math.hypot(state[at], state[at + 1]) / UNSEEN_FROM_MPS, 1);
    const turnRad = leverRad(state, stepS);
    const eastMps = state[at + 1] * turnRad;
    const northMps = -state[at] * turnRad;
    const east = sigmaScale ** 2 * state[MIDDLE_COVARIANCE] + unseenMps ** 2 + eastMps ** 2;
    const both = sigmaScale ** 2 * state[MIDDLE_COVARIANCE + 1] + eastMps * northMps;
    const north = sigmaScale ** 2 * state[MIDDLE_COVARIANCE + 2] + unseenMps ** 2 + northMps ** 2;
    const covarianceM2ps2 = [
      [east, both],
      [both, north],
    ];
    const place = placeBetween(this.nodes[index - 1].epoch.place, epoch.place, 0.5);
    return { timeS: epoch.timeS - stepS / 2, place, velocityMps, covarianceM2ps2, satellites: epoch.satellites };
  }
}

function leverRad(state: Float64Array, stepS: number): number {
  const speedMps = Math.hypot(state[SOLUTION + MIDDLE], state[SOLUTION + MIDDLE + 1]);
  const cross =
    state[SOLUTION + START] * state[SOLUTION + END + 1] - state[SOLUTION + START + 1] * state[SOLUTION + END];
  return Math.min(Math.abs((LEVER_M * cross) / (speedMps ** 3 * stepS)) || 0, GREATEST_LEVER_RAD);
}
