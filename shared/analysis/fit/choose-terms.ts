import type { HeldOutFit } from '../../math/least-squares.ts';
import { advantage } from '../../math/least-squares.ts';
import { quantile } from '../../math/statistics/samples.ts';
import type { Size } from '../types/finding.ts';
import type { Design } from './design.ts';
import type { Term } from './terms.ts';
import { wanderDeg } from './weights.ts';

const CLEAR_ADVANTAGE = 2;
/** A cause that rests on a few turns gains in few blocks, but gains much. */
const CLEAR_LOSS_RATIO = 0.7;
/** Of what a cause gains, a rival must gain this share to be named with it. */
const GAIN_SHARE = { rival: 0.8, twin: 0.4 };
/** A cause that costs this much more has evidence of another kind against it. */
const OUTRUN_COST = 0.5;
const RANGE_PER_WANDER = 4;

/** The terms that best predict the stretches that they were not fitted to, after a charge for each. */
export function chooseTerms(design: Design): Term[] {
  let candidates = design.terms.filter(({ cost }) => Number.isFinite(cost));
  for (;;) {
    const chosen = stepwise(design, candidates);
    const weak = chosen.find((term) => !isShown(design, term, chosen));
    if (!weak) return chosen;
    candidates = without(candidates, weak);
  }
}

export function without(set: Term[], term: Term): Term[] {
  return set.filter((each) => each !== term);
}

/** Adds, drops or swaps one term at a time while that gains, so one more term costs a few more fits, and not twice as many. */
function stepwise(design: Design, candidates: Term[]): Term[] {
  const scored = (set: Term[]): { set: Term[]; score: number } => ({
    set,
    score: set.reduce((sum, term) => sum + term.cost + surcharge(design, term, set), Math.log(design.fit(set).loss)),
  });
  for (let best = scored([]); ; ) {
    const { set } = best;
    const moves = candidates.flatMap((term) =>
      set.includes(term)
        ? [without(set, term)]
        : [set, ...set.map((other) => without(set, other))].map((rest) => [...rest, term]),
    );
    best = moves
      .filter(isConsistent)
      .map(scored)
      .reduce((least, move) => (move.score < least.score ? move : least), best);
    if (best.set === set) return set;
  }
}

/** For a size that the platform hardly allows, and for twins, which together would only fit the shape of a filter. */
function surcharge(design: Design, term: Term, set: Term[]): number {
  const twinned = set.some(({ kind }) => kind === term.twin) ? OUTRUN_COST : 0;
  if (!term.range) return twinned;
  const [least, most] = term.range;
  const beyond = design
    .own(term, design.fit(set).coefficients)
    .map((value) => Math.max(0, value - most, least - value));
  return twinned + OUTRUN_COST * Math.min(1.2, (3 * Math.max(...beyond)) / (most - least));
}

/** A cause has one form at a time, but for a current, which may have a mean and a change. */
function isConsistent(set: Term[]): boolean {
  return new Set(set.map(({ kind, range }) => `${kind} ${Boolean(range)}`)).size === set.length;
}

function isShown(design: Design, term: Term, set: Term[]): boolean {
  const [withIt, withoutIt] = [design.fit(set), design.fit(without(set, term))];
  if (term.slow) {
    const effectDeg = design.effectDeg([term], withIt.coefficients);
    const rangeDeg = quantile(effectDeg, 0.97) - quantile(effectDeg, 0.03);
    if (!(rangeDeg > RANGE_PER_WANDER * wanderDeg(design.residualsDeg(set), design.motion.timeS))) return false;
  }
  const sized = leastSizeOf(design.size(term, set)) > 0;
  if (design.indicesOf(term).length === 1) return sized;
  // A curve's size is loose when one stretch holds its rarer headings, however well it predicts the rest.
  const plain = withIt.loss < CLEAR_LOSS_RATIO * withoutIt.loss;
  return sized ? plain || advantage(withIt, withoutIt) > CLEAR_ADVANTAGE : plain && !term.slow;
}

/** The end of the interval that is nearer to zero, without its sign. */
export function leastSizeOf({ interval: { low, high } }: Pick<Size, 'interval'>): number {
  return Math.max(low, -high, 0);
}

/** The second fit misses the blocks no more than chance allows. */
export function predictsAsWell(best: HeldOutFit, other: HeldOutFit): boolean {
  return (
    other.loss < 1.02 * best.loss ||
    (advantage(best, other) < CLEAR_ADVANTAGE && CLEAR_LOSS_RATIO * other.loss < best.loss)
  );
}

/** The terms that, put in this one's place, predict the drive as well. */
export function rivalsOf(design: Design, term: Term, set: Term[]): Term[] {
  const others = without(set, term);
  const [withIt, withoutIt] = [design.fit(set), design.fit(others)];
  return design.terms.filter((rival) => {
    const swapped = [...others, rival];
    if (rival.kind === term.kind || rival.cost - term.cost > OUTRUN_COST || !isConsistent(swapped)) return false;
    if (surcharge(design, rival, swapped) >= OUTRUN_COST) return false;
    const instead = design.fit(swapped);
    const gainShare = Math.log(withoutIt.loss / instead.loss) / Math.log(withoutIt.loss / withIt.loss);
    if (rival.twin === term.kind || term.twin === rival.kind) return gainShare > GAIN_SHARE.twin;
    return gainShare > GAIN_SHARE.rival && predictsAsWell(withIt, instead);
  });
}
