import { mean, rootMeanSquare } from '../../../math/statistics/moments.ts';
import { quantile } from '../../../math/statistics/quantile.ts';
import type { Cause, Size } from '../../types/finding.ts';
import { cause } from '../evidence/cause.ts';
import { type Explanation, predicted } from './explanation.ts';
import { advantage } from './held-out.ts';
import { wanderDeg } from './scatter.ts';
import { type Differences, hasLag, SetFits } from './set-fits.ts';

const CLEAR_ADVANTAGE = 2;
/** A cause that rests on a few turns gains in few blocks, but gains much. */
const CLEAR_LOSS_RATIO = 0.7;
/** Of what a cause gains, a rival must gain this share to be named with it. */
const RIVAL_GAIN_SHARE = 0.8;
const TWIN_GAIN_SHARE = 0.4;
/** A rival that costs this much more has evidence of another kind against it. */
const OUTRUN_COST = 0.5;
const RANGE_PER_WANDER = 4;
const SMALLEST_PART_DEG = 0.15;

export interface Outcome {
  causes: Cause[];
  residualsDeg: Float64Array;
  /** Zero unless a lag is among the causes. */
  delayS: number;
}

/** Fits every set of the explanations, and keeps the set that best predicts the stretches that it was not fitted to. */
export function holdContest(explanations: Explanation[], differences: Differences): Outcome {
  const fits = new SetFits(explanations, differences);
  let entrants = explanations;
  for (;;) {
    const winners = bestSet(fits, entrants);
    const doubtful = winners.find((each) => !isShown(fits, each, winners));
    if (!doubtful) return outcomeOf(fits, winners);
    entrants = entrants.filter((each) => each !== doubtful);
  }
}

function bestSet(fits: SetFits, entrants: Explanation[]): Explanation[] {
  const sets: Explanation[][] = [[]];
  for (const next of entrants) sets.push(...sets.map((set) => [...set, next]));
  const score = (set: Explanation[]): number =>
    set.reduce((sum, each) => sum + each.cost + costOfSize(fits, each, set), Math.log(fits.of(set).loss));
  const scored = sets.filter(isConsistent).map((set) => ({ set, score: score(set) }));
  return scored.reduce((best, each) => (each.score < best.score ? each : best)).set;
}

function costOfSize(fits: SetFits, explanation: Explanation, set: Explanation[]): number {
  return explanation.costOfSize?.(explanation.size(fits.coefficients(explanation, set))) ?? 0;
}

function isConsistent(set: Explanation[]): boolean {
  return (
    new Set(set.map(({ kind }) => kind)).size === set.length && set.every(({ withLag }) => withLag !== !hasLag(set))
  );
}

function isShown(fits: SetFits, explanation: Explanation, set: Explanation[]): boolean {
  if (explanation.slow && !standsClear(fits, explanation, set)) return false;
  const sized = leastSizeOf(fits.size(explanation, set)) > 0;
  if (explanation.columns.length === 1) return sized;
  const [withIt, without] = [fits.of(set), fits.of(set.filter((each) => each !== explanation))];
  // A curve's size is loose when one stretch holds its rarer headings, however well it predicts the rest.
  const plain = withIt.loss < CLEAR_LOSS_RATIO * without.loss;
  return sized ? plain || advantage(withIt, without) > CLEAR_ADVANTAGE : plain && !explanation.slow;
}

function leastSizeOf({ interval: { low, high } }: Size): number {
  return Math.max(low, -high, 0);
}

function standsClear(fits: SetFits, explanation: Explanation, set: Explanation[]): boolean {
  const effectDeg = fits.effectDeg(explanation, set);
  const rangeDeg = quantile(effectDeg, 0.97) - quantile(effectDeg, 0.03);
  return rangeDeg > RANGE_PER_WANDER * wanderDeg(fits.residualsDeg(set), fits.differences.durationS);
}

function outcomeOf(fits: SetFits, set: Explanation[]): Outcome {
  const { pairedDeg, delayS } = fits.differences;
  const residualsDeg = fits.residualsDeg(set);
  const removedDeg2 = rootMeanSquare(pairedDeg) ** 2 - rootMeanSquare(residualsDeg) ** 2;
  const partsDeg = shareOut(
    set.map((each) => fits.effectDeg(each, set)),
    removedDeg2,
  );
  const causes = set.map((each, i) => {
    const [size, partDeg, alternatives] = [fits.size(each, set), partsDeg[i], rivalsOf(fits, each, set)];
    const fitted = {
      size,
      partDeg,
      leastSize: leastSizeOf(size),
      coefficients: fits.coefficients(each, set),
      rivalled: alternatives.length > 0,
    };
    const { severity, ...rest } = each.describe(fitted);
    return cause(each.kind, severity, { size, partDeg, ...rest, alternatives });
  });
  return {
    causes: causes.filter(({ partDeg, severity }) => partDeg >= SMALLEST_PART_DEG / (severity === 'note' ? 1 : 2)),
    residualsDeg,
    delayS: hasLag(set) ? delayS : 0,
  };
}

/** The causes that, put in its place, predict the drive no worse than chance allows. */
function rivalsOf(fits: SetFits, explanation: Explanation, set: Explanation[]): Cause['alternatives'] {
  const others = set.filter((each) => each !== explanation);
  const [withIt, without] = [fits.of(set), fits.of(others)];
  const rivals = fits.explanations.filter((rival) => {
    const swapped = [...others, rival];
    if (rival.kind === explanation.kind || rival.cost - explanation.cost > OUTRUN_COST || !isConsistent(swapped))
      return false;
    const instead = fits.of(swapped);
    const gainShare = Math.log(without.loss / instead.loss) / Math.log(without.loss / withIt.loss);
    if (rival.twin === explanation.kind || explanation.twin === rival.kind) {
      return gainShare > TWIN_GAIN_SHARE && costOfSize(fits, rival, swapped) < OUTRUN_COST;
    }
    const alike = advantage(withIt, instead) < CLEAR_ADVANTAGE || instead.loss < 1.02 * withIt.loss;
    return gainShare > RIVAL_GAIN_SHARE && alike;
  });
  return [...new Set(rivals.map(({ kind }) => kind))];
}

/** Each effect's covariance with their sum, scaled so that the parts add in squares to what was removed. */
function shareOut(effectsDeg: Float64Array[], removedDeg2: number): number[] {
  if (effectsDeg.length === 0) return [];
  const totalDeg = predicted(
    effectsDeg,
    effectsDeg.map(() => 1),
  );
  const centreDeg = mean(totalDeg);
  const shares = effectsDeg.map((effect) => Math.max(0, mean(effect.map((deg, i) => deg * (totalDeg[i] - centreDeg)))));
  const sum = shares.reduce((all, share) => all + share, 0);
  return shares.map((share) => Math.sqrt((share * Math.max(removedDeg2, 0)) / sum) || 0);
}
