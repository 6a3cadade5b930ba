import { CLOCK, EAST, type Equation, Equations, NORTH, NormalEquations, UNKNOWNS, UP } from './equations.ts';
import { LEAST_TRUST } from './noise-model.ts';

/** A residual of this many sigmas, squared, halves an equation's weight (Cauchy's weight function). */
const HALF_TRUST_SIGMAS2 = 4;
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

/** How far into the remaining equations each pick lies. The same at every epoch, so that no result depends on the last. */
let seed = 1;
const DRAWS = Float64Array.from({ length: CONSENSUS_TRIALS * UNKNOWNS }, (_, i) => {
  seed = (seed * 48271) % 2147483647;
  return 1 - (seed / 2147483647) ** (1 / (UNKNOWNS - (i % UNKNOWNS)));
});

/** Least squares that outliers cannot pull: a consensus start, then Cauchy reweighting. */
export class RobustFit extends Equations {
  readonly x = new Float64Array(UNKNOWNS);
  readonly covariance = Array.from({ length: UNKNOWNS }, () => new Float64Array(UNKNOWNS));
  /** Whether the equations were solved without any outlier. */
  isClean = false;
  private readonly normal = new NormalEquations();
  private readonly trials = Array.from({ length: CONSENSUS_TRIALS }, () => new Float64Array(UNKNOWNS));
  private readonly trialCosts = new Float64Array(CONSENSUS_TRIALS);
  private trialCount = 0;
  private readonly drawn: Equation[] = [];

  /** Once for each filling. False if the equations leave an unknown open. Fills in each equation's residual, trust and leverage. */
  solve(): boolean {
    const { rows, count } = this;
    this.trialCount = 0;
    if (!this.normal.solve(rows, count, this.x)) return false;
    let solved = this.reweight();
    let outliers = 0;
    for (let i = 0; i < count; i++) if (rows[i].trust < LEAST_TRUST) outliers++;
    this.isClean = solved && outliers === 0;
    if (count > UNKNOWNS && (!solved || outliers > HARMLESS_OUTLIER_SHARE * count)) {
      if (this.seekConsensus() || !solved) solved = this.reweight();
    }
    if (solved) this.assess();
    if (solved && this.trialCount > 0) this.widenForAlternatives(this.cost());
    return solved;
  }

  /** How badly a solution fits: its negative log-likelihood, up to a factor. */
  cost(x = this.x): number {
    const { rows, count } = this;
    let cost = 0;
    for (let i = 0; i < count; i++) {
      const residual = residualOf(rows[i], x);
      cost += rows[i].share * Math.log(1 + (residual * residual) / (HALF_TRUST_SIGMAS2 * rows[i].variance));
    }
    return cost;
  }

  private reweight(): boolean {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const changed = this.updateTrust(this.rows, this.count);
      if (!this.normal.solve(this.rows, this.count, this.x)) return false;
      if (!changed) break;
    }
    return true;
  }

  /** False once the trust has settled. */
  private updateTrust(rows: Equation[], count: number): boolean {
    const [east, north, up, clock] = [this.x[EAST], this.x[NORTH], this.x[UP], this.x[CLOCK]];
    let changes = 0;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      const residual = row.value - row.east * east - row.north * north - row.up * up - row.clock * clock;
      const precision = 1 / (row.variance + (residual * residual) / HALF_TRUST_SIGMAS2);
      const trust = row.variance * precision;
      const change = Math.abs(trust - row.trust);
      changes += +(change >= SETTLED_TRUST * trust) & +(change >= SETTLED_TRUST * row.trust);
      row.trust = trust;
      row.weight = row.share * precision;
    }
    return changes > 0;
  }

  /**
   * Solves sets of four equations exactly, and moves to the one that suits the others best. True if the fit must be
   * made again. Otherwise the last set gives the covariance, which is wider than all the signals would make it.
   */
  private seekConsensus(): boolean {
    const { rows, count, drawn } = this;
    const startCost = this.cost();
    let leastCost = startCost;
    let isSingular = false;
    for (let draw = 0; draw < CONSENSUS_TRIALS; draw++) {
      for (let pick = 0, index = -1; pick < UNKNOWNS; pick++) {
        const room = count - (UNKNOWNS - pick) - index;
        index += 1 + Math.floor(room * DRAWS[draw * UNKNOWNS + pick]);
        drawn[pick] = rows[index];
        drawn[pick].weight = 1 / drawn[pick].variance;
      }
      const trial = this.trials[this.trialCount];
      isSingular = !this.normal.solve(drawn, UNKNOWNS, trial);
      if (isSingular) continue;
      const cost = this.cost(trial);
      this.trialCosts[this.trialCount++] = cost;
      if (cost >= leastCost) continue;
      leastCost = cost;
      this.x.set(trial);
    }
    return leastCost < startCost || isSingular;
  }

  private assess(): void {
    let misfit = 0;
    let freedom = 0;
    for (let i = 0; i < this.count; i++) {
      const row = this.rows[i];
      const weight = (row.trust * row.share) / row.variance;
      row.residual = residualOf(row, this.x);
      row.leverage = weight * this.normal.fittedVariance(row);
      misfit += weight * row.residual * row.residual;
      freedom += row.share - row.leverage;
    }
    this.normal.invert(this.covariance);
    const factor = (REWEIGHTING_LOSS * (MODEL_FREEDOM + misfit)) / (MODEL_FREEDOM + Math.max(freedom, 0));
    for (let i = 0; i < UNKNOWNS; i++) for (let j = 0; j < UNKNOWNS; j++) this.covariance[i][j] *= factor;
  }

  /** Another set of satellites may agree on another answer almost as well. The covariance must reach it. */
  private widenForAlternatives(cost: number): void {
    const likelihood = (t: number): number => Math.exp(LOG_LIKELIHOOD_PER_COST * (cost - this.trialCosts[t]));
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

function residualOf(row: Equation, x: Float64Array): number {
  return row.value - row.east * x[EAST] - row.north * x[NORTH] - row.up * x[UP] - row.clock * x[CLOCK];
}
