import type { EphemerisStore } from '../ephemeris-store.ts';
import { GNSS_SYSTEMS, type GnssSystem, type ObservationEpoch } from '../observation.ts';
import { secondsBetween } from '../time.ts';
import { CarrierSolver, type DopplerMean, SELF_CHECKING_SATELLITES } from './carrier-solver.ts';
import { DopplerSolver } from './doppler-solver.ts';
import { EAST, NORTH, UP } from './equations.ts';
import { PhaseInterval } from './phase-interval.ts';
import { PositionSolver } from './position-solver.ts';
import type { Antenna } from './range-model.ts';
import { type Failure, failure, LEAST_SATELLITES, type VelocityResult, type VelocitySolution } from './solution.ts';
import { TrackedSky } from './tracked-sky.ts';

export const RAW_METHODS = ['doppler', 'carrier', 'best'] as const;
export type RawMethod = (typeof RAW_METHODS)[number];

export const DEFAULT_VERTICAL_SPEED_SIGMA_MPS = 0.3;
/** Zero would make the equations singular. */
const LEAST_VERTICAL_SPEED_SIGMA_MPS = 0.001;
/** Phase is not differenced over longer than this, nor across a gap of more than this many usual intervals. */
const LONGEST_INTERVAL_S = 61;
const LONGEST_GAP_INTERVALS = 3.5;

/** A quarter for independent errors, a half for equal ones. */
const ENDS_VARIANCE_SHARE = 0.35;

/** The combined variance allows for a fault that is seldom there, so its usual error is far smaller than that suggests. */
const PHASE_FAVOUR = 20;

/** A velocity this near zero, in sigmas and in all, is rest. */
const REST_SIGMAS = 3;
const REST_MPS = 0.1;
/** At rest, a Doppler with this many times the phase's variance has nothing to add but its own slow errors. */
const USELESS_DOPPLER_VARIANCES = 2.5;

export interface VelocitySolverOptions {
  systems?: readonly GnssSystem[];
  /** The one-sigma vertical speed to assume. Infinity assumes nothing. */
  verticalSpeedSigmaMps?: number;
  keepResiduals?: boolean;
}

export type EpochResults = Partial<Record<RawMethod, VelocityResult>>;

/** Solves raw epochs one after the other. It never looks ahead, so it serves live and offline alike. */
export class VelocitySolver {
  readonly sky: TrackedSky;
  /** Up to the latest epoch. */
  readonly interval = new PhaseInterval();
  readonly methods: readonly RawMethod[];
  private readonly position = new PositionSolver();
  private readonly jerk = new JerkEstimate();
  readonly doppler: DopplerSolver;
  private readonly carrier: CarrierSolver;
  readonly combined: CarrierSolver;
  /** For `best`, which must not depend on whether `carrier` is asked for. */
  private readonly carrierAtRest: CarrierSolver;
  private before: { fix: Antenna; doppler: VelocityResult; intervalS: number } | undefined;

  constructor(store: EphemerisStore, methods: readonly RawMethod[], options: VelocitySolverOptions) {
    const assumedMps = options.verticalSpeedSigmaMps ?? DEFAULT_VERTICAL_SPEED_SIGMA_MPS;
    const verticalSpeedSigmaMps = Math.max(assumedMps, LEAST_VERTICAL_SPEED_SIGMA_MPS);
    const settings = { verticalSpeedSigmaMps, keepResiduals: options.keepResiduals };
    this.sky = new TrackedSky(store, options.systems ?? GNSS_SYSTEMS);
    this.methods = methods;
    this.doppler = new DopplerSolver(settings);
    this.carrier = new CarrierSolver('carrier', settings);
    this.carrierAtRest = new CarrierSolver('carrier', settings);
    this.combined = new CarrierSolver('combined', settings);
  }

  /** Of the latest epoch. */
  get fix(): Antenna | undefined {
    return this.before?.fix;
  }

  /** Epochs must come in the order of their times. */
  solve(epoch: ObservationEpoch): EpochResults {
    const { sky, before } = this;
    sky.take(epoch, before?.fix);
    const fix = this.position.solve(sky, epoch.time, before?.doppler.solved ? before.doppler.velocityMps : undefined);
    if (!fix) {
      this.before = undefined;
      const result = this.explainNoPosition();
      return Object.fromEntries(this.methods.map((method) => [method, result]));
    }
    const doppler = this.doppler.solve(sky, fix);
    const intervalS = before ? secondsBetween(before.fix.time, fix.time) : Number.NaN;
    this.before = { fix, doppler, intervalS };

    const results: EpochResults = this.methods.includes('doppler') ? { doppler } : {};
    const wantsCarrier = this.methods.includes('carrier');
    const wantsBest = this.methods.includes('best');
    if (!wantsCarrier && !wantsBest) return results;
    const isGap = intervalS > LONGEST_INTERVAL_S || (before && intervalS > LONGEST_GAP_INTERVALS * before.intervalS);
    if (before && intervalS > 0 && !isGap) this.interval.measure(sky, before.fix, fix);
    else this.interval.count = 0;
    if (doppler.solved) this.jerk.watch(doppler);

    const ends = doppler.solved && before?.doppler.solved ? this.meanOfEnds(before.doppler, doppler) : undefined;
    if (wantsCarrier) results.carrier = this.atMiddle(this.carrier.solve(this.sky, this.interval, ends));
    if (wantsBest) results.best = this.better(this.bestMean(ends), doppler);
    const phase = results.best ?? results.carrier;
    if (!doppler.solved && phase?.solved) this.jerk.watch(phase);
    return results;
  }

  private explainNoPosition(): Failure {
    const { observed, satellites } = this.sky;
    if (observed < LEAST_SATELLITES) return failure('too-few-satellites');
    return failure(satellites.length < LEAST_SATELLITES ? 'no-ephemeris' : 'no-position');
  }

  private meanOfEnds(start: VelocitySolution, end: VelocitySolution): DopplerMean {
    const line = (axis: number): number[] =>
      scaledSum(start.covarianceM2ps2[axis], end.covarianceM2ps2[axis], ENDS_VARIANCE_SHARE);
    const covarianceM2ps2 = [line(EAST), line(NORTH), line(UP)];
    this.jerk.widen(covarianceM2ps2, ENDS_SHARE);
    return { velocityMps: scaledSum(start.velocityMps, end.velocityMps, 1 / 2), covarianceM2ps2 };
  }

  private bestMean(ends: DopplerMean | undefined): VelocityResult {
    const combined = this.combined.solve(this.sky, this.interval, ends);
    if (!ends || !combined.solved || horizontalSpeedMps(combined) > REST_MPS) return combined;
    const alone = this.carrierAtRest.solve(this.sky, this.interval, ends);
    const suffices =
      alone.solved &&
      alone.satellites >= SELF_CHECKING_SATELLITES &&
      isAtRest(alone) &&
      horizontalVariance(ends) > USELESS_DOPPLER_VARIANCES * horizontalVariance(alone);
    return suffices ? alone : combined;
  }

  private atMiddle(mean: VelocityResult): VelocityResult {
    if (mean.solved) this.jerk.widen(mean.covarianceM2ps2, MEAN_SHARE);
    return mean;
  }

  private better(mean: VelocityResult, doppler: VelocityResult): VelocityResult {
    if (!doppler.solved) return mean.solved || doppler.reason === 'no-doppler' ? this.atMiddle(mean) : doppler;
    const wins =
      mean.solved &&
      horizontalVariance(mean) / PHASE_FAVOUR + this.jerk.horizontalBiasM2ps2 <= horizontalVariance(doppler);
    return wins ? this.atMiddle(mean) : doppler;
  }
}

/** Not by `map`, whose arrays change their kind once it is compiled, and so undo the compiled code that reads them. */
function scaledSum(a: number[], b: number[], factor: number): number[] {
  return [(a[0] + b[0]) * factor, (a[1] + b[1]) * factor, (a[2] + b[2]) * factor];
}

export function isAtRest(solution: VelocitySolution): boolean {
  return horizontalSpeedMps(solution) < Math.min(REST_SIGMAS * Math.sqrt(horizontalVariance(solution)), REST_MPS);
}

function horizontalSpeedMps({ velocityMps }: VelocitySolution): number {
  return Math.sqrt(velocityMps[EAST] ** 2 + velocityMps[NORTH] ** 2);
}

export function horizontalVariance({ covarianceM2ps2 }: DopplerMean): number {
  return covarianceM2ps2[EAST][EAST] + covarianceM2ps2[NORTH][NORTH];
}

const GAIN = 0.3;
/** Three velocities are evenly spaced if their steps differ by less than this share. */
const EVEN_SPACING = 0.2;

/** In smooth motion, a mean over the interval stands this share of the second difference from its middle value. */
const SMOOTH_MEAN_SHARE = 1 / 24;
/** A real vehicle also shakes between epochs, which makes that error about three times as large. */
const MEAN_SHARE = 1 / 8;
/** The same for the mean of the two ends against the mean over the interval, a 12th in smooth motion. */
const ENDS_SHARE = 1 / 6;

/** The recent size of the velocity's second difference, jerk × T²: how far a mean is from an instant's value. */
class JerkEstimate {
  private readonly squaresM2ps2 = new Float64Array(3);
  private first: VelocitySolution | undefined;
  private second: VelocitySolution | undefined;

  watch(third: VelocitySolution): void {
    const { first, second, squaresM2ps2 } = this;
    this.first = second;
    this.second = third;
    if (!first || !second) return;
    if (Math.abs(secondsBetween(first.time, second.time) / secondsBetween(second.time, third.time) - 1) > EVEN_SPACING)
      return;
    for (let axis = 0; axis < 3; axis++) {
      const bendMps = first.velocityMps[axis] - 2 * second.velocityMps[axis] + third.velocityMps[axis];
      squaresM2ps2[axis] += GAIN * (bendMps * bendMps - squaresM2ps2[axis]);
    }
  }

  /** The squared error that a mean is sure to have as the velocity of an instant. */
  get horizontalBiasM2ps2(): number {
    return SMOOTH_MEAN_SHARE ** 2 * (this.squaresM2ps2[0] + this.squaresM2ps2[1]);
  }

  widen(covarianceM2ps2: number[][], share: number): void {
    for (let axis = 0; axis < 3; axis++) covarianceM2ps2[axis][axis] += share * share * this.squaresM2ps2[axis];
  }
}
