import type { Iron, ThreeAxisCorrection } from '../../compass/profile/profile.ts';
import type {
  Declination,
  HeadingChoice,
  IronFit,
  MotionFit,
  Mounting,
  Stationary,
} from '../../compass/profile/results.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Table } from '../../math/series/table.ts';
import type { Histogram } from '../../math/statistics/histogram.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { PlatformKind } from '../../model/platform.ts';
import type { Method } from '../../model/track.ts';
import type { AttitudeSummary } from '../../reference/attitude/attitude.ts';
import type { Current } from '../../reference/current.ts';
import type { FindingKind } from './finding.ts';
import type { Flight } from './flight.ts';
import type { Judgement } from './judgement.ts';
import type { AnalysisSettings } from './settings.ts';

/** Why an epoch is not compared. It is counted under the first reason that applies. */
export const EXCLUSION_REASONS = [
  'noVelocity',
  'marked',
  'slow',
  'noAzimuth',
  'noHeading',
  'fixQuality',
  'turning',
  'reversing',
  'disturbed',
] as const;
export type ExclusionReason = (typeof EXCLUSION_REASONS)[number];

/** The value of the `exclusion` column for an epoch that is compared. */
export const PAIRED = -1;

export type ComparisonColumn =
  | 'timeS'
  | 'latDeg'
  | 'lonDeg'
  | 'speedMps'
  /** With a reference heading, that heading. */
  | 'azimuthDeg'
  /** As the track states it. */
  | 'sigmaAzimuthDeg'
  /** Equation 9 at this epoch. */
  | 'predictedDeg'
  /** Before deviation, declination and bias: the argument of the deviation curve. */
  | 'compassDeg'
  /** From true north, with the profile applied but not the bias. */
  | 'headingDeg'
  /** Azimuth − heading − bias. Known for excluded epochs too, where both angles are. */
  | 'differenceDeg'
  /** What the refined fit leaves, for pairs. */
  | 'refinedDifferenceDeg'
  /** The argument of the refined deviation curve, after the fitted iron and latency. */
  | 'refinedCompassDeg'
  /** GNSS azimuth − reference heading, moving forward. NaN without a reference heading. */
  | 'sideslipDeg'
  /** `PAIRED`, or an index into `EXCLUSION_REASONS`. */
  | 'exclusion';

/** One row for each GNSS epoch. */
export type ComparisonTable = Table<ComparisonColumn>;

/** The figures of the pairs from `minMps` up to `maxMps`. Without pairs they are NaN. */
export interface Band {
  minMps: number;
  /** Infinity for the last. */
  maxMps: number;
  pairs: number;
  /** How many independent pairs these are worth. */
  effectivePairs: number;
  meanSpeedMps: number;
  /** Equation 10. */
  rmsDeg: number;
  rmsIntervalDeg: Interval;
  /** Of the size of the difference. */
  medianDeg: number;
  percentile95Deg: number;
  /** Equation 11, an upper bound on the GNSS error. NaN without a stationary sigma, or when `belowCompassNoise`. */
  sigmaGnssDeg: number;
  /** Its upper end is known also when `belowCompassNoise`. */
  sigmaGnssIntervalDeg: Interval;
  belowCompassNoise: boolean;
  /** Equation 9, as an RMS over the band's pairs. */
  predictedDeg: number;
}

/** σΔ² = σ₀² + σv²/v² across speeds. */
export interface SpeedFit {
  /** σ₀: the compass in motion, with all else that does not depend on speed. */
  sigmaCompassDeg: number;
  sigmaCompassIntervalDeg: Interval;
  sigmaVelocityMps: number;
  sigmaVelocityIntervalMps: Interval;
  /** Where the two terms are equal. Above it the compass dominates. */
  crossoverMps: number;
}

/** Epochs at which the vehicle moved against its usual direction. */
export interface Reversing {
  pairs: number;
  /** Of the other pairs. */
  forwardRmsDeg: number;
  /** They are left out of every figure, as by default. */
  excluded: boolean;
  /** By the compass most of the drive is backwards. It was driven so, or the sensor faces backwards. */
  forwardUnknown: boolean;
  spans: TimeSpan[];
}

/** What turns the azimuth away from the heading through no fault of either device. Null where it is not found. */
export interface Slip {
  /** The water's velocity over the ground. */
  current: Current | null;
  /** How far the antenna is ahead of the point that the vehicle turns about. */
  leverArmM: number | null;
}

/** Another cause that would predict the drive as well as the calibration does. */
export interface Doubt {
  cause: FindingKind;
  /** By how much it would change the correction, as an RMS over the drive. */
  sizeDeg: number;
  /** The drive shows this cause, which changed the sensor on the way. */
  shown?: boolean;
}

/** The RMS difference as installed, without what the vehicle's own slip adds to it or hides of it. */
export interface CompassShare {
  /** Without the slip that the drive shows. */
  rmsDeg: number;
  /** Without the slip that it cannot rule out, too. */
  leastRmsDeg: number;
  causes: FindingKind[];
}

/** What carries the sensors, and what says so. */
export interface Platform {
  kind: PlatformKind;
  source: 'chosen' | 'log' | 'motion';
}

export type CalibrationTerm = 'mirroring' | 'iron' | 'deviation' | 'latency';

/** The same pairs after iron, deviation and latency are fitted afresh. A profile gives what the drive cannot. */
export interface RefinedFigures extends MotionFit {
  /** The iron that was removed: the fitted one, else the profile's. */
  iron: Iron | null;
  /** Against the attitude: the whole calibration, in place of iron, deviation and bias. */
  threeAxis?: ThreeAxisCorrection;
  /** Null for the device's own heading. */
  ironFit: IronFit | null;
  /** The device gives its attitude, but the field fits better taken as level. */
  attitudeIgnored: boolean;
  /** The heading had to be negated. */
  mirrored: boolean;
  /** What this drive determined, besides the bias. */
  terms: CalibrationTerm[];
  /** The field is averaged over this long, as each velocity is. Zero when it is not. */
  averagedOverS: number;
  /** What was taken out of the azimuth before the fit. */
  slip: Slip;
  /** Empty when the drive tells the calibration from every other cause. */
  doubts: Doubt[];
  /** The compass at rest, measured again with the iron removed. NaN without a rest. */
  sigmaMagDeg: number;
  heldOutIntervalDeg: Interval;
  /** Held out, it leaves clearly less than the compass's own share as installed. */
  improves: boolean;
  /** What is left after each step, from the uncorrected heading to the whole fit. */
  budget: BudgetStep[];
  reversing: Reversing | null;
  bands: Band[];
  speedFit: SpeedFit | null;
}

export interface BudgetStep {
  step: 'uncorrected' | 'declination' | 'bias' | 'iron' | 'deviation' | 'latency';
  /** What is left after this step and those before it. */
  rmsDeg: number;
  /** False when the step does not apply or could not be determined; the RMS is then that of the step before. */
  applied: boolean;
}

/** What the receiver's azimuth is judged on. Its sigma is an upper bound, which any error left in the compass raises. */
export interface AzimuthQuality {
  /** The calibrated difference wherever that fit holds, so that the compass's errors are not charged to the receiver. */
  basis: 'calibrated' | 'installed';
  bands: Band[];
  speedFit: SpeedFit | null;
}

/** A profile that was given, tried against no profile. One that misfits stays applied. */
export interface ProfileTrial {
  name: string;
  /** The last two are not applied. */
  status: 'fits' | 'misfits' | 'other-heading' | 'other-axes';
  /** The RMS difference with it and without it. NaN when it is not applied. */
  withDeg: number;
  withoutDeg: number;
}

/** One step of a test's plan. The rest has a speed of zero. */
export interface PlanStep {
  speedMps: number;
  plannedS: number;
  /** At rest, or compared within the tolerance of the speed. */
  doneS: number;
  done: boolean;
}

/** The GNSS azimuth minus a true heading, moving forward: positive when the vehicle slips to the right. */
export interface Sideslip {
  pairs: number;
  /** It includes the angle at which the reference is mounted. */
  meanDeg: number;
  meanIntervalDeg: Interval;
  /** About the mean. It includes the azimuth's noise. */
  rmsDeg: number;
  rmsIntervalDeg: Interval;
  /** Of its size about the mean. */
  percentile95Deg: number;
}

/** The comparison of one drive. Plain data; an unknown number is NaN. */
export interface Figures {
  settings: AnalysisSettings;
  /** What `settings.method` came to. */
  method: Method;
  platform: Platform;
  /** Where the attitude was to be the reference, and where each magnetometer was fitted to it. */
  attitude?: AttitudeSummary;
  flight?: Flight;
  /** What the times of findings count from. NaN when the drive has no date. */
  startUtcS: number;
  /** The name of the heading's source. */
  source: string;
  heading: HeadingChoice;
  /** The name of the profile that was applied. With one, all figures are those of the corrected heading. */
  profile: string | null;
  /** Null when none is given. */
  profileTrial: ProfileTrial | null;
  /** Those with a velocity. `series` also has the rows without one. */
  epochs: number;
  pairs: number;
  exclusions: Record<ExclusionReason, number>;
  declination: Declination;
  /** What was removed: the plain mean difference, unless one was given. The mounting bias is `calibrated.biasDeg`. */
  biasDeg: number;
  biasSource: 'typed' | 'profile' | 'estimated';
  /** The circular mean of the differences, whichever bias was removed. */
  estimatedBiasDeg: number;
  /** From the scatter of the differences alone. */
  estimatedBiasIntervalDeg: Interval;
  /** With the declination's sigma too. Unknown where that is. */
  biasWithDeclinationIntervalDeg: Interval;
  /** Equation 10 over all pairs. */
  rmsDeg: number;
  rmsIntervalDeg: Interval;
  reversing: Reversing | null;
  sigmaMagDeg: number;
  sigmaMagSource: 'typed' | 'marked' | 'profile' | 'parked' | 'unknown';
  /** What equation 11 subtracts: less than `sigmaMagDeg` where interpolating between samples averages noise away. */
  pairedSigmaMagDeg: number;
  /** The σv behind the prediction. For `track`, the RMS of what it states across the track. */
  sigmaVelocityMps: number;
  sigmaVelocitySource: 'typed' | 'track' | 'paper';
  /** The paper's figures: of the compass as installed. */
  bands: Band[];
  /** Null when the speeds are too alike to separate the two terms. */
  speedFit: SpeedFit | null;
  /** Of the pairs' differences. */
  histogram: Histogram;
  stationary: Stationary | null;
  mounting: Mounting;
  /** Null when not even a bias can be fitted. */
  calibrated: RefinedFigures | null;
  /** The same as `calibrated`, but only with the setting `refine`. */
  refined: RefinedFigures | null;
  /** Null when no slip is shown or suspected. */
  compassShare: CompassShare | null;
  azimuthQuality: AzimuthQuality;
  /** Where the magnetic field is disturbed. */
  disturbances: TimeSpan[];
  /** The figures with the disturbed stretches in them. Null unless those are left out. */
  allSamples: { pairs: number; rmsDeg: number; heldOutRmsDeg: number } | null;
  /** Empty without a plan. */
  planSteps: PlanStep[];
  /** Null without a reference heading. */
  sideslip: Sideslip | null;
  /** Ends at the bias without `refine`. */
  budget: BudgetStep[];
  series: ComparisonTable;
}

export interface Refined extends RefinedFigures {
  ironFit: (IronFit & { advice: string[] }) | null;
  advice: string[];
  doubts: (Doubt & { message: string; remedy: string })[];
}

/** One heading source of a drive. `problem` says why it has no analysis. */
export type SourceResult<Result = Analysis> =
  | { source: string; analysis: Result; problem: null /** The source that it repeats. */; echoOf?: string }
  | { source: string; analysis: null; problem: string; echoOf?: undefined };

/** The figures with their judgement and their sentences, as the library and `--json` give them. */
export interface Analysis extends Figures, Judgement {
  declination: Declination & { description: string; warnings: string[] };
  stationary: (Stationary & { warnings: string[] }) | null;
  calibrated: Refined | null;
  refined: Refined | null;
  /** The drive's warnings are included. */
  warnings: string[];
}
