import { type Equations, residualOf, UNKNOWNS } from './equations.ts';
import { NormalEquations } from './normal-equations.ts';

/** A residual of this many sigmas, squared, halves an equation's weight (Cauchy's weight function). */
const HALF_TRUST_SIGMAS2 = 4;
/** An equation trusted less than this is an outlier. */
export const LEAST_TRUST = 0.2;
const MOST_ROUNDS = 12;
/** Reweighting has settled when no trust changes by more than this. */
const SETTLED_TRUST = 0.1;
/** With a greater share of outliers than this, least squares may have started from the wrong side. */
const HARMLESS_OUTLIER_SHARE = 0.05;
const CONSENSUS_TRIALS = 60;
/** How many degrees of freedom the stated variances count for, against this epoch's own residuals. */
const MODEL_FREEDOM = 4;

/** Reweighting shrinks the residuals that it weighs, so the plain covariance is too small by about this. */
const REWEIGHTING_LOSS = 1.4;
/** The negative log-likelihood of a solution is about this many times its cost. */
const LOG_LIKELIHOOD_PER_COST = 2;

/** Least squares that outliers cannot pull: a consensus start, then Cauchy reweighting. */
export class RobustFit {
  readonly x = new Float64Array(UNKNOWNS);
  readonly covariance = Array.from({ length: UNKNOWNS }, () => new Float64Array(UNKNOWNS));
  /** How badly `x` fits: its negative log-likelihood, up to a factor. */
  cost = Number.NaN;
  private readonly normal = new NormalEquations();
  private readonly trial = new Float64Array(UNKNOWNS);
  private readonly trials = Array.from({ length: CONSENSUS_TRIALS }, () => new Float64Array(UNKNOWNS));
  private readonly trialCosts = new Float64Array(CONSENSUS_TRIALS);
  private trialCount = 0;

  /** False if the equations leave an unknown open. Fills in each equation's residual, trust and leverage. */
  solve(equations: Equations): boolean {
    const { rows, count } = equations;
    this.trialCount = 0;
    this.normal.clear();
    for (let i = 0; i < count; i++) {
      rows[i].trust = 1;
      this.normal.add(rows[i], rows[i].share / rows[i].variance);
    }
    if (!this.normal.solve(this.x)) return false;
    let solved = this.reweight(equations);
    this.cost = costOf(equations, this.x);
    if (count > UNKNOWNS && (!solved || countOutliers(equations) > HARMLESS_OUTLIER_SHARE * count)) {
      if (this.seekConsensus(equations) || !solved) solved = this.reweight(equations);
      this.cost = costOf(equations, this.x);
    }
    if (solved) this.assess(equations);
    return solved;
  }

  private reweight({ rows, count }: Equations): boolean {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let change = 0;
      this.normal.clear();
      for (let i = 0; i < count; i++) {
        const row = rows[i];
        const residual = residualOf(row, this.x);
        const trust = 1 / (1 + (residual * residual) / (HALF_TRUST_SIGMAS2 * row.variance));
        change = Math.max(change, Math.abs(trust - row.trust) / Math.max(trust, row.trust));
        row.trust = trust;
        this.normal.add(row, (trust * row.share) / row.variance);
      }
      if (!this.normal.solve(this.x)) return false;
      if (change < SETTLED_TRUST) break;
    }
    return true;
  }

  /** Solves sets of four equations exactly, and moves to the one that suits the others best. True if it moved. */
  private seekConsensus(equations: Equations): boolean {
    const { rows, count } = equations;
    let moved = false;
    // The same draws at every epoch, so that results do not depend on what was solved before.
    let seed = 1;
    for (let draw = 0; draw < CONSENSUS_TRIALS; draw++) {
      this.normal.clear();
      for (let pick = 0, index = -1; pick < UNKNOWNS; pick++) {
        seed = (seed * 48271) % 2147483647;
        const room = count - (UNKNOWNS - pick) - index;
        index += 1 + Math.floor(room * (1 - (seed / 2147483647) ** (1 / (UNKNOWNS - pick))));
        this.normal.add(rows[index], 1 / rows[index].variance);
      }
      if (!this.normal.solve(this.trial)) continue;
      const cost = costOf(equations, this.trial);
      this.trials[this.trialCount].set(this.trial);
      this.trialCosts[this.trialCount++] = cost;
      if (cost >= this.cost) continue;
      this.cost = cost;
      this.x.set(this.trial);
      moved = true;
    }
    return moved;
  }

  private assess({ rows, count }: Equations): void {
    let misfit = 0;
    let freedom = 0;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      const weight = (row.trust * row.share) / row.variance;
      row.residual = residualOf(row, this.x);
      row.leverage = weight * this.normal.fittedVariance(row);
      misfit += weight * row.residual * row.residual;
      freedom += row.share - row.leverage;
    }
    this.normal.invert(this.covariance);
    const factor = (REWEIGHTING_LOSS * (MODEL_FREEDOM + misfit)) / (MODEL_FREEDOM + Math.max(freedom, 0));
    for (const line of this.covariance) for (let j = 0; j < UNKNOWNS; j++) line[j] *= factor;
    this.widenForAlternatives();
  }

  /** Another set of satellites may agree on another answer almost as well. The covariance must reach it. */
  private widenForAlternatives(): void {
    const likelihood = (t: number): number => Math.exp(LOG_LIKELIHOOD_PER_COST * (this.cost - this.trialCosts[t]));
    let total = 1;
    for (let t = 0; t < this.trialCount; t++) total += likelihood(t);
    for (let t = 0; t < this.trialCount; t++) {
      const share = likelihood(t) / total;
      const rival = this.trials[t];
      for (let i = 0; i < UNKNOWNS; i++) {
        for (let j = 0; j < UNKNOWNS; j++)
          this.covariance[i][j] += share * (rival[i] - this.x[i]) * (rival[j] - this.x[j]);
      }
    }
  }
}

function costOf({ rows, count }: Equations, x: Float64Array): number {
  let cost = 0;
  for (let i = 0; i < count; i++) {
    const residual = residualOf(rows[i], x);
    cost += rows[i].share * Math.log(1 + (residual * residual) / (HALF_TRUST_SIGMAS2 * rows[i].variance));
  }
  return cost;
}

function countOutliers({ rows, count }: Equations): number {
  let outliers = 0;
  for (let i = 0; i < count; i++) if (rows[i].trust < LEAST_TRUST) outliers++;
  return outliers;
}
