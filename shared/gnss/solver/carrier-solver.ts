import { EAST, type Equations, NORTH, UP } from './equations.ts';
import type { PhaseInterval } from './phase-interval.ts';
import { RobustFit } from './robust-fit.ts';
import {
  assumeLevelMotion,
  describeFit,
  failure,
  LEAST_SATELLITES,
  type SolverSettings,
  type VelocityResult,
  type VelocitySolution,
} from './solution.ts';
import type { TrackedSky } from './tracked-sky.ts';

/** Receivers step their clocks by whole milliseconds. */
const LEAST_CLOCK_STEP_S = 0.0005;

/** Two phases fix one direction, and the Doppler the others. One fixes only the clock, which many phones step at will. */
const LEAST_WITH_DOPPLER = 2;

/** Fewer phases than this can agree on a slip or a reflection, so their result must also agree with the Doppler. */
export const SELF_CHECKING_SATELLITES = 7;
const MOST_SIGMAS_APART = { carrier: 4, combined: 20 };
/** The chance that a result with no satellite to spare rests on a bad phase, over the share of bad phases. */
const RISK_PER_OUTLIER_SHARE = 8;
const GREATEST_RISK = 0.6;

/** The mean velocity over an interval as Doppler gives it. */
export type DopplerMean = Pick<VelocitySolution, 'velocityMps' | 'covarianceM2ps2'>;

/** The mean velocity over an interval, from time-differenced carrier phase. */
export class CarrierSolver {
  /** How much later than stated the latest epoch was sampled. NaN after a clock step that too few phases saw. */
  lateS = 0;
  private readonly method: 'carrier' | 'combined';
  private readonly settings: SolverSettings;
  private readonly fit = new RobustFit();

  /** `combined` adds the Doppler to the fit: it steadies a short interval or a poor geometry, and shows up slips. */
  constructor(method: 'carrier' | 'combined', settings: SolverSettings) {
    this.method = method;
    this.settings = settings;
  }

  solve(sky: TrackedSky, interval: PhaseInterval, ends: DopplerMean | undefined): VelocityResult {
    const { fit } = this;
    const doppler = this.method === 'combined' ? ends : undefined;
    const stepped = Math.abs(interval.clockStepS) > LEAST_CLOCK_STEP_S;
    this.lateS = stepped ? Number.NaN : 0;
    if (interval.count === 0) return failure('no-continuous-phase');
    const attempt = (lateS: number): boolean => this.attempt(sky, lateS / interval.lengthS, doppler);
    let solved = attempt(0);
    if (fit.satellites < (doppler && !stepped ? LEAST_WITH_DOPPLER : LEAST_SATELLITES))
      return failure('too-few-satellites');
    if (solved && stepped) {
      // Some converters step the pseudoranges although the receiver went on sampling evenly. The fit tells which.
      const cost = fit.cost();
      this.lateS = attempt(interval.clockStepS) && fit.cost() <= cost ? interval.clockStepS : 0;
      if (this.lateS === 0) solved = attempt(0);
    }
    if (!solved) return failure('inconsistent-measurements');
    const about = { method: doppler ? 'combined' : 'carrier', time: interval.middle, place: interval.place } as const;
    const result = describeFit(about, fit, this.settings);
    if (!result.solved) return result;
    const doubtful =
      ends &&
      result.satellites < SELF_CHECKING_SATELLITES &&
      sigmasApart(result, ends) > MOST_SIGMAS_APART[about.method];
    if (doubtful) return failure('inconsistent-measurements');
    if (ends) this.widenForHiddenFaults(result, ends);
    return result;
  }

  /** Each spare satellite makes it less likely that a fault went unseen. If one did, the Doppler is nearer the truth. */
  private widenForHiddenFaults(
    { satellites, velocityMps, covarianceM2ps2 }: VelocitySolution,
    ends: DopplerMean,
  ): void {
    const spare = Math.max(satellites - LEAST_SATELLITES, 0);
    const risk = Math.min(RISK_PER_OUTLIER_SHARE * this.fit.noise.outlierShare, GREATEST_RISK) ** (spare + 1);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const apartM2ps2 = (velocityMps[i] - ends.velocityMps[i]) * (velocityMps[j] - ends.velocityMps[j]);
        covarianceM2ps2[i][j] += risk * (apartM2ps2 + ends.covarianceM2ps2[i][j]);
      }
    }
  }

  /** `lateShare` is by what share of the interval the second epoch was sampled later than stated. */
  private attempt({ signals }: TrackedSky, lateShare: number, doppler: DopplerMean | undefined): boolean {
    const { fit } = this;
    fit.clear();
    for (let i = 0; i < signals.length; i++) {
      const rateMps = signals[i].phaseRateMps - signals[i].satellite.now.rateMps * lateShare;
      if (!Number.isNaN(rateMps)) fit.measure(signals[i], rateMps, signals[i].phaseVarianceM2ps2);
    }
    if (doppler) assumeVelocity(fit, doppler);
    else assumeLevelMotion(fit, this.settings);
    return fit.solve();
  }
}

function sigmasApart(phase: VelocitySolution, doppler: DopplerMean): number {
  const along = (axis: number): number =>
    (phase.velocityMps[axis] - doppler.velocityMps[axis]) / Math.sqrt(doppler.covarianceM2ps2[axis][axis]);
  return Math.hypot(along(EAST), along(NORTH));
}

/** As three independent equations: each axis less what the axes before it explain (an LDLᵀ factorisation). */
function assumeVelocity(equations: Equations, { velocityMps: v, covarianceM2ps2: c }: DopplerMean): void {
  const northOnEast = c[NORTH][EAST] / c[EAST][EAST];
  const northVariance = c[NORTH][NORTH] - northOnEast * c[NORTH][EAST];
  const upOnNorth = (c[UP][NORTH] - northOnEast * c[UP][EAST]) / northVariance;
  const upOnEast = c[UP][EAST] / c[EAST][EAST] - upOnNorth * northOnEast;
  const upVariance = c[UP][UP] - upOnEast * c[UP][EAST] - upOnNorth * c[UP][NORTH];
  equations.assume(1, 0, 0, 0, v[EAST], c[EAST][EAST]);
  equations.assume(-northOnEast, 1, 0, 0, v[NORTH] - northOnEast * v[EAST], northVariance);
  equations.assume(-upOnEast, -upOnNorth, 1, 0, v[UP] - upOnEast * v[EAST] - upOnNorth * v[NORTH], upVariance);
}
