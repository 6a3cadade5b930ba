import { intervalAround, jackknifeUncertainty } from '../../../math/statistics/interval.ts';
import type { Size } from '../../types/finding.ts';
import { type Explanation, predicted } from './explanation.ts';
import { HeldOut, type HeldOutFit } from './held-out.ts';

/** Azimuth − heading as the two were paired, and with the heading delayed to fit. A lag is fitted to the second. */
export interface Differences {
  pairedDeg: Float64Array;
  delayedDeg: Float64Array;
  delayS: number;
  weights: Float64Array;
  durationS: number;
}

/** The fit of any set of the explanations, each with a constant. The pairs are gone through once for all of them. */
export class SetFits {
  readonly explanations: Explanation[];
  readonly differences: Differences;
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

  of(set: Explanation[]): HeldOutFit {
    const used = [0, ...set.flatMap((each) => this.indicesOf(each))].sort((a, b) => a - b);
    const fit = this.fits.get(used.join()) ?? this.heldOut.fit(used, this.columns.length + (hasLag(set) ? 1 : 0));
    this.fits.set(used.join(), fit);
    return fit;
  }

  coefficients(explanation: Explanation, set: Explanation[]): number[] {
    return this.ownOf(explanation, this.of(set).coefficients);
  }

  /** Its interval is the jackknife's, over the blocks. */
  size(explanation: Explanation, set: Explanation[]): Size {
    const { coefficients, withoutBlock } = this.of(set);
    const [value, ...others] = [coefficients, ...withoutBlock].map((all) =>
      explanation.size(this.ownOf(explanation, all)),
    );
    return { value, interval: intervalAround(value, jackknifeUncertainty(others)), unit: explanation.unit };
  }

  effectDeg(explanation: Explanation, set: Explanation[]): Float64Array {
    return predicted(explanation.columns, this.coefficients(explanation, set));
  }

  residualsDeg(set: Explanation[]): Float64Array {
    const { pairedDeg, delayedDeg } = this.differences;
    const modelDeg = predicted(this.columns, this.of(set).coefficients);
    return (hasLag(set) ? delayedDeg : pairedDeg).map((deg, i) => deg - modelDeg[i]);
  }

  private ownOf(explanation: Explanation, all: number[]): number[] {
    const delayS = explanation.kind === 'latency' ? this.differences.delayS : 0;
    return this.indicesOf(explanation).map((column) => all[column] + delayS);
  }

  private indicesOf({ columns }: Explanation): number[] {
    return columns.map((column) => this.columns.indexOf(column));
  }
}

/** For the constant and then each column. */
export function ridgesOf(explanations: Explanation[]): number[] {
  return [0, ...explanations.flatMap(({ columns, ridge }) => columns.map(() => ridge))];
}

export function hasLag(set: Explanation[]): boolean {
  return set.some(({ kind }) => kind === 'latency');
}
