import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { placeBetween } from '../solver/phase-interval.ts';
import { Assumptions } from './assumptions.ts';
import { BandMatrix } from './band-matrix.ts';
import { Measurements } from './measurements.ts';
import { assumeMotion, followTrack, type MotionSettings } from './motion.ts';
import type { Node } from './node.ts';
import { classify } from './signal-classes.ts';
import type { Velocity } from './signal-epoch.ts';
import { END, MIDDLE, REACHES, START, UNKNOWNS } from './unknowns.ts';

/** What no residual shows, such as the body's roll under the antenna. It fades out towards a standstill. */
const UNSEEN_MPS = 0.02;
const UNSEEN_FROM_MPS = 1;
/**
 * In a turn, each point of a vehicle has a course of its own, and where the antenna sits is known only roughly.
 * A walker turns far faster than that applies to, so the angle has a limit.
 */
const LEVER_M = 0.35;
const GREATEST_LEVER_RAD = 1.5 * RAD_PER_DEG;

export function matrixFor(mostNodes: number): BandMatrix {
  return new BandMatrix(mostNodes * UNKNOWNS, REACHES);
}

/**
 * One least-squares problem that holds every Doppler and every phase step of a run of epochs. With u towards the
 * satellite and the names of unknowns.ts, a Doppler is −u·SEEN + DOPPLER_CLOCK, and a phase step, even a lone one, is
 * −u·(START + 4 MIDDLE + END) / 6 + PHASE_CLOCK. The assumptions in motion.ts tie the epochs together.
 */
export class SignalProblem {
  readonly nodes: Node[] = [];
  private readonly matrix: BandMatrix;
  private readonly assumptions: Assumptions;
  private readonly measurements: Measurements;

  /** The matrix must come from `matrixFor`, and may have served another problem before. */
  constructor(matrix: BandMatrix) {
    this.matrix = matrix;
    this.assumptions = new Assumptions(this.matrix);
    this.measurements = new Measurements(this.matrix);
  }

  append(node: Node, settings: MotionSettings): void {
    const before = this.nodes.at(-1);
    node.dopplerLagS = settings.dopplerLagS;
    assumeMotion(node, before, settings);
    classify(node, before, settings.dopplerLagS);
    this.nodes.push(node);
  }

  /** What the first node's equations said stays in the factor. */
  dropFirst(): void {
    this.nodes.shift();
    this.matrix.dropFirst(UNKNOWNS);
  }

  /** Solves the nodes from `start` on. Its own equations also touch the node before, so they must not have changed. */
  solve(start: number): void {
    const { nodes, matrix } = this;
    matrix.clear(start * UNKNOWNS, nodes.length * UNKNOWNS);
    for (let index = start; index < nodes.length; index++) {
      this.assumptions.add(nodes[index], index * UNKNOWNS);
      this.measurements.add(nodes[index], index * UNKNOWNS);
    }
    matrix.solve(start * UNKNOWNS, nodes.length * UNKNOWNS);
  }

  /** Weighs each of a node's equations by what all the others say of it. If it `trains`, it counts towards `learn`. */
  reweigh(index: number, trains: boolean): void {
    this.assumptions.reweigh(this.nodes[index], index * UNKNOWNS, trains);
    this.measurements.reweigh(this.nodes, index, trains);
  }

  /** After `reweigh`, which needs the equations as they were solved. */
  followTrack(index: number): void {
    followTrack(this.nodes, index, this.matrix.solution);
  }

  learn(kept: number): void {
    for (const mixture of [...this.assumptions.mixtures, ...this.measurements.mixtures]) mixture.learn(kept);
  }

  /** One axis of the velocity halfway to a node, and its variance by the inverse. */
  middleMps(index: number, axis: number): number {
    return this.matrix.solution[index * UNKNOWNS + MIDDLE + axis];
  }

  middleVariance(index: number, axis: number): number {
    return this.matrix.covariance(index * UNKNOWNS + MIDDLE + axis, index * UNKNOWNS + MIDDLE + axis);
  }

  /** The velocity halfway to a joined node. Weights fitted to the data flatter it, so its sigma is scaled by `sigmaScale`. */
  velocityBefore(index: number, sigmaScale: number): Velocity {
    const { epoch, stepS } = this.nodes[index];
    const row = index * UNKNOWNS;
    // The phase measures only the mean over the interval. It takes the Doppler to tell the middle from that.
    const onlyMean = Number.isNaN(epoch.dopplerOffsetMps);
    const velocityMps = [0, 1, 2].map((axis) => (onlyMean ? this.meanMps(row + axis) : this.middleMps(index, axis)));
    const unseenMps = UNSEEN_MPS * Math.min(Math.hypot(velocityMps[0], velocityMps[1]) / UNSEEN_FROM_MPS, 1);
    const leverRad = this.leverRad(row, stepS);
    const acrossMps = [velocityMps[1] * leverRad, -velocityMps[0] * leverRad, 0];
    const covarianceM2ps2 = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => {
        const stated = this.matrix.covariance(row + MIDDLE + Math.max(i, j), row + MIDDLE + Math.min(i, j));
        return sigmaScale ** 2 * stated + (i === j ? unseenMps ** 2 : 0) + acrossMps[i] * acrossMps[j];
      }),
    );
    const before = this.nodes[index - 1].epoch;
    const place = placeBetween(before.place, epoch.place, 0.5);
    return { timeS: epoch.timeS - stepS / 2, place, velocityMps, covarianceM2ps2, satellites: epoch.satellites };
  }

  private leverRad(row: number, stepS: number): number {
    const x = this.matrix.solution;
    const speedMps = Math.hypot(x[row + MIDDLE], x[row + MIDDLE + 1]);
    const turnRadps = (x[row + START] * x[row + END + 1] - x[row + START + 1] * x[row + END]) / (speedMps ** 2 * stepS);
    return Math.min(Math.abs((LEVER_M * turnRadps) / speedMps) || 0, GREATEST_LEVER_RAD);
  }

  private meanMps(row: number): number {
    const x = this.matrix.solution;
    return (x[row + START] + 4 * x[row + MIDDLE] + x[row + END]) / 6;
  }
}
