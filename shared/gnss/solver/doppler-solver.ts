import { secondsBetween } from '../time.ts';
import { CLOCK } from './equations.ts';
import type { Antenna } from './range-model.ts';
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
import { isAboveMask, type TrackedSky, writtenSign } from './tracked-sky.ts';

/** Range-rate errors before any learning: what does not depend on a signal's strength, and a strong one's noise. */
const RATE_FLOOR_MPS = 0.005;
const STRONG_NOISE_MPS = 0.015;

/** The previous clock drift counts as one more measurement, as good as the oscillator has lately proved. */
const DRIFT_MEMORY_S = 5;
const FIRST_DRIFT_STEP_MPS = 1;
/** Without a floor, a drift that follows its own prediction would prove itself ever steadier. */
const LEAST_DRIFT_STEP_MPS = 0.02;
const DRIFT_STEP_GAIN = 0.1;
const GREATEST_DRIFT_SURPRISE = 16;

/** Velocity and clock drift from the Doppler of one epoch (Li et al. 2017, eq. 1 and 2). */
export class DopplerSolver {
  /** −1 while the Doppler is written with the opposite sign. */
  sign = 1;
  private readonly settings: SolverSettings;
  private readonly fit = new RobustFit();
  private last: VelocitySolution | undefined;
  private lastDriftVariance = 0;
  private driftStepVariance = FIRST_DRIFT_STEP_MPS ** 2;

  constructor(settings: SolverSettings) {
    this.settings = settings;
  }

  solve(sky: TrackedSky, { time, place }: Antenna): VelocityResult {
    const { fit } = this;
    this.addRangeRates(sky);
    if (fit.measurements === 0) return failure('no-doppler');
    assumeLevelMotion(fit, this.settings);
    if (fit.satellites + fit.count - fit.measurements < LEAST_SATELLITES) return failure('too-few-satellites');
    const recent = this.last && secondsBetween(this.last.time, time) <= DRIFT_MEMORY_S ? this.last : undefined;
    if (recent) fit.assume(0, 0, 0, 1, recent.clockDriftMps, this.lastDriftVariance + this.driftStepVariance);
    if (!fit.solve()) return failure('inconsistent-measurements');
    const result = describeFit({ method: 'doppler', time, place }, fit, this.settings);
    if (!result.solved) return result;
    for (let i = 0; i < fit.measurements; i++) {
      const { signal, trust } = fit.rows[i];
      if (signal) signal.dopplerTrust = trust;
    }
    if (recent) this.learnDriftStep(result.clockDriftMps - recent.clockDriftMps);
    this.last = result;
    this.lastDriftVariance = fit.covariance[CLOCK][CLOCK];
    return result;
  }

  private addRangeRates(sky: TrackedSky): void {
    this.sign = writtenSign(sky.signals) ?? this.sign;
    this.fit.clear();
    for (let i = 0; i < sky.signals.length; i++) {
      const signal = sky.signals[i];
      const { now } = signal.satellite;
      if (!Number.isFinite(signal.rangeRateMps) || !isAboveMask(now)) continue;
      // Low and fading signals are the ones that a street reflects.
      const variance = ((RATE_FLOOR_MPS ** 2 + STRONG_NOISE_MPS ** 2 * signal.noiseFactor) * signal.fading) / now.up;
      this.fit.measure(signal, this.sign * signal.rangeRateMps - now.rateMps, variance);
    }
  }

  private learnDriftStep(stepMps: number): void {
    const seen = Math.min(stepMps ** 2, GREATEST_DRIFT_SURPRISE * (this.driftStepVariance + this.lastDriftVariance));
    this.driftStepVariance += DRIFT_STEP_GAIN * (seen + LEAST_DRIFT_STEP_MPS ** 2 - this.driftStepVariance);
  }
}
