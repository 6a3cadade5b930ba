import { EAST, Equations, NORTH, UP } from './equations.ts';
import { NoiseModel } from './noise-model.ts';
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

/** Receivers step their clocks by whole milliseconds. */
const LEAST_CLOCK_STEP_S = 0.0005;

/** One satellite's phase gives only the clock. */
const LEAST_TO_COMBINE = 2;

/** The mean velocity over an interval as Doppler gives it. */
export type DopplerMean = Pick<VelocitySolution, 'velocityMps' | 'covarianceM2ps2'>;

/** The mean velocity over an interval, from time-differenced carrier phase. */
export class CarrierSolver {
  private readonly settings: SolverSettings;
  private readonly equations = new Equations();
  private readonly fit = new RobustFit();
  private readonly noise = new NoiseModel();

  constructor(settings: SolverSettings) {
    this.settings = settings;
  }

  /** With `doppler` the two are combined: it fills in where too few phases are left, and shows up their slips. */
  solve(interval: PhaseInterval, doppler?: DopplerMean): VelocityResult {
    const { equations, fit } = this;
    if (interval.count === 0) return failure('no-continuous-phase');
    let solved = this.attempt(interval, 0, doppler);
    if (equations.satellites < (doppler ? LEAST_TO_COMBINE : LEAST_SATELLITES)) return failure('too-few-satellites');
    if (solved && Math.abs(interval.clockStepS) > LEAST_CLOCK_STEP_S) {
      // Some converters step the pseudoranges although the receiver went on sampling evenly. The fit tells which.
      const cost = fit.cost;
      if (!this.attempt(interval, interval.clockStepS, doppler) || fit.cost > cost)
        solved = this.attempt(interval, 0, doppler);
    }
    if (!solved) return failure('inconsistent-measurements');
    const about = { method: doppler ? 'combined' : 'carrier', time: interval.middle, place: interval.place } as const;
    const result = describeFit(about, fit, equations, this.settings);
    if (result.solved) this.noise.learn(equations);
    return result;
  }

  /** `lateS` is how much later than stated the second epoch was sampled. */
  private attempt(interval: PhaseInterval, lateS: number, doppler: DopplerMean | undefined): boolean {
    const { equations } = this;
    equations.clear();
    for (let i = 0; i < interval.count; i++) {
      const { signal, rateMps, varianceM2ps2 } = interval.steps[i];
      equations.measure(signal, rateMps - (signal.satellite.now.rateMps * lateS) / interval.lengthS, varianceM2ps2);
    }
    this.noise.apply(equations);
    if (doppler) assumeVelocity(equations, doppler);
    else assumeLevelMotion(equations, this.settings);
    return this.fit.solve(equations);
  }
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
