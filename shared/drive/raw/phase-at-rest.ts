import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { velocityOf } from '../../gnss/smoother/signal-epoch.ts';
import type { VelocitySolution } from '../../gnss/solver/solution.ts';
import { horizontalVariance, isAtRest } from '../../gnss/solver/velocity-solver.ts';
import { secondsBetween } from '../../gnss/time.ts';
import { type RawRowListener, solvedRow } from './tracker.ts';

const MOST_INTERVALS = 8;
/** Rows are dated at an epoch or halfway to it. */
const LONGEST_STEP_INTERVALS = 1.25;

/**
 * The first epoch of a run of phase has only its Doppler. At rest, the phase of the intervals that follow says the
 * same far better, so offline such a row of `best` waits for them and takes their mean.
 */
export function withPhaseAtRest(intervalS: number, emit: RawRowListener): { push: RawRowListener; finish(): void } {
  /** A Doppler solution, and the phase solutions at rest since. */
  const held: VelocitySolution[] = [];
  const finish = (): void => {
    const [first, ...later] = held.splice(0);
    if (!first) return;
    const improves = later.length > 0 && horizontalVariance(later[0]) < horizontalVariance(first);
    const meanMps = (axis: number): number =>
      later.reduce((sum, each) => sum + each.velocityMps[axis], 0) / later.length;
    const revised = improves
      ? { ...later[0], time: first.time, place: first.place, velocityMps: [0, 1, 2].map(meanMps) }
      : first;
    for (const solution of [revised, ...later])
      emit('best', solvedRow(velocityOf(solution), solution.method), solution);
  };
  const continuesRest = (solution: VelocitySolution): boolean =>
    held.length > 0 &&
    held.length <= MOST_INTERVALS &&
    solution.method !== 'doppler' &&
    isAtRest(solution) &&
    secondsBetween(held[held.length - 1].time, solution.time) < LONGEST_STEP_INTERVALS * intervalS;
  return {
    push(method, row, solution) {
      const continues = method === 'best' && continuesRest(solution);
      if (method === 'best' && !continues) finish();
      const begins = method === 'best' && solution.method === 'doppler' && row.speedMps < STANDSTILL_MPS;
      if (continues || begins) held.push(solution);
      else emit(method, row, solution);
    },
    finish,
  };
}
