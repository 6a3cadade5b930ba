import type { Cause, Size } from '../../comparison/terms/finding.ts';
import { intervalAround, jackknifeUncertainty } from '../../statistics/interval.ts';
import { mean, rootMeanSquare } from '../../statistics/moments.ts';
import { quantile } from '../../statistics/quantile.ts';
import { cause } from '../evidence/cause.ts';
import { type Explanation, predicted } from './explanation.ts';
import { advantage, HeldOut, type HeldOutFit } from './held-out.ts';
import { wanderDeg } from './scatter.ts';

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

/** Azimuth − heading as the two were paired, and with the heading delayed to fit. A lag is fitted to the second. */
export interface Differences {
  pairedDeg: Float64Array;
  delayedDeg: Float64Array;
  delayS: number;
  weights: Float64Array;
  durationS: number;
}

export interface Outcome {
  causes: Cause[];
  residualsDeg: Float64Array;
  /** Zero unless a lag is among the causes. */
  delayS: number;
}

/** Fits every set of the explanations, and keeps the set that best predicts the stretches that it was not fitted to. */
export function holdContest(explanations: Explanation[], differences: Differences): Outcome {
  const contest = new Contest(explanations, differences);
  let entrants = explanations;
  for (;;) {
    const winners = contest.bestSet(entrants);
    const doubtful = winners.find((each) => !contest.isShown(each, winners));
    if (!doubtful) return contest.outcome(winners);
    entrants = entrants.filter((each) => each !== doubtful);
  }
}

class Contest {
  private readonly explanations: Explanation[];
  private readonly differences: Differences;
  private readonly columns: Float64Array[];
  private readonly heldOut: HeldOut;
  private readonly fits = new Map<string, HeldOutFit>();

  constructor(explanations: Explanation[], differences: Differences) {
    const { pairedDeg, delayedDeg, weights, durationS } = differences;
    this.explanations = explanations;
    this.differences = differences;
    this.columns = [weights.map(() => 1), ...explanations.flatMap(({ columns }) => columns)];
    this.heldOut = new HeldOut([...this.columns, pairedDeg, delayedDeg], weights, ridgesOf(explanations), durationS);
  }

  bestSet(entrants: Explanation[]): Explanation[] {
    const sets: Explanation[][] = [[]];
    for (const next of entrants) sets.push(...sets.filter((set) => !hasKindOf(set, next)).map((set) => [...set, next]));
    return sets.filter(isConsistent).reduce((best, set) => (this.score(set) < this.score(best) ? set : best));
  }

  isShown(explanation: Explanation, set: Explanation[]): boolean {
    const { low, high } = this.sizeOf(explanation, set).interval;
    if (!(low * high > 0) || (explanation.slow && !this.standsClear(explanation, set))) return false;
    const [withIt, without] = [this.fit(set), this.fit(set.filter((each) => each !== explanation))];
    return (
      explanation.columns.length === 1 ||
      advantage(withIt, without) > CLEAR_ADVANTAGE ||
      withIt.loss < CLEAR_LOSS_RATIO * without.loss
    );
  }

  outcome(set: Explanation[]): Outcome {
    const { coefficients } = this.fit(set);
    const { pairedDeg, delayS } = this.differences;
    const residualsDeg = this.residualsDeg(set);
    const own = set.map((each) => this.coefficientsOf(each, coefficients));
    const partsDeg = shareOut(
      set.map(({ columns }, i) => predicted(columns, own[i])),
      rootMeanSquare(pairedDeg) ** 2 - rootMeanSquare(residualsDeg) ** 2,
    );
    const causes = set.map((each, i) => {
      const fitted = { size: this.sizeOf(each, set), partDeg: partsDeg[i] };
      const alternatives = this.rivalsOf(each, set);
      const { severity, ...rest } = each.describe({
        ...fitted,
        coefficients: own[i],
        rivalled: alternatives.length > 0,
        leastSize: Math.min(Math.abs(fitted.size.interval.low), Math.abs(fitted.size.interval.high)),
      });
      return cause(each.kind, severity, { ...fitted, ...rest, alternatives });
    });
    return {
      causes: causes.filter(({ partDeg, severity }) => partDeg >= SMALLEST_PART_DEG / (severity === 'note' ? 1 : 2)),
      residualsDeg,
      delayS: hasLag(set) ? delayS : 0,
    };
  }

  private residualsDeg(set: Explanation[]): Float64Array {
    const { pairedDeg, delayedDeg } = this.differences;
    const modelDeg = predicted(this.columns, this.fit(set).coefficients);
    return (hasLag(set) ? delayedDeg : pairedDeg).map((deg, i) => deg - modelDeg[i]);
  }

  private standsClear(explanation: Explanation, set: Explanation[]): boolean {
    const effectDeg = predicted(explanation.columns, this.coefficientsOf(explanation, this.fit(set).coefficients));
    const rangeDeg = quantile(effectDeg, 0.97) - quantile(effectDeg, 0.03);
    return rangeDeg > RANGE_PER_WANDER * wanderDeg(this.residualsDeg(set), this.differences.durationS);
  }

  /** The causes that, put in its place, predict the drive no worse than chance allows. */
  private rivalsOf(explanation: Explanation, set: Explanation[]): Cause['alternatives'] {
    const others = set.filter((each) => each !== explanation);
    const [withIt, without] = [this.fit(set), this.fit(others)];
    const rivals = this.explanations.filter((rival) => {
      if (rival.cost - explanation.cost > OUTRUN_COST || hasKindOf(set, rival) || !isConsistent([...others, rival]))
        return false;
      const instead = this.fit([...others, rival]);
      const gainShare = Math.log(without.loss / instead.loss) / Math.log(without.loss / withIt.loss);
      if (rival.twin === explanation.kind || explanation.twin === rival.kind) {
        return gainShare > TWIN_GAIN_SHARE && !rival.costOfSize?.(this.sizeOf(rival, [...others, rival]).value);
      }
      const alike = advantage(withIt, instead) < CLEAR_ADVANTAGE || instead.loss < 1.02 * withIt.loss;
      return gainShare > RIVAL_GAIN_SHARE && alike;
    });
    return [...new Set(rivals.map(({ kind }) => kind))];
  }

  private sizeOf(explanation: Explanation, set: Explanation[]): Size {
    const { coefficients, withoutBlock } = this.fit(set);
    const sizeBy = (all: number[]): number => explanation.size(this.coefficientsOf(explanation, all));
    const value = sizeBy(coefficients);
    const interval = intervalAround(value, jackknifeUncertainty(withoutBlock.map(sizeBy)));
    return { value, interval, unit: explanation.unit };
  }

  private coefficientsOf(explanation: Explanation, all: number[]): number[] {
    const delayS = explanation.kind === 'latency' ? this.differences.delayS : 0;
    return this.indicesOf(explanation).map((column) => all[column] + delayS);
  }

  private indicesOf({ columns }: Explanation): number[] {
    return columns.map((column) => this.columns.indexOf(column));
  }

  private score(set: Explanation[]): number {
    const { loss, coefficients } = this.fit(set);
    const costOf = (each: Explanation): number =>
      each.cost + (each.costOfSize?.(each.size(this.coefficientsOf(each, coefficients))) ?? 0);
    return set.reduce((sum, each) => sum + costOf(each), Math.log(loss));
  }

  private fit(set: Explanation[]): HeldOutFit {
    const used = [0, ...set.flatMap((each) => this.indicesOf(each))].sort((a, b) => a - b);
    const fit = this.fits.get(used.join()) ?? this.heldOut.fit(used, this.columns.length + (hasLag(set) ? 1 : 0));
    this.fits.set(used.join(), fit);
    return fit;
  }
}

/** For the constant and then each column. */
export function ridgesOf(explanations: Explanation[]): number[] {
  return [0, ...explanations.flatMap(({ columns, ridge }) => columns.map(() => ridge))];
}

function hasLag(set: Explanation[]): boolean {
  return set.some(({ kind }) => kind === 'latency');
}

function isConsistent(set: Explanation[]): boolean {
  return set.every(({ withLag }) => withLag !== !hasLag(set));
}

function hasKindOf(set: Explanation[], { kind }: Explanation): boolean {
  return set.some((each) => each.kind === kind);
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
