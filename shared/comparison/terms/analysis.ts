import type { Iron } from '../../calibration/terms/profile.ts';
import type {
  Declination,
  HeadingChoice,
  IronFit,
  MotionFit,
  Mounting,
  Stationary,
} from '../../calibration/terms/results.ts';
import type { Method } from '../../records/track.ts';
import type { Table } from '../../series/table.ts';
import type { Histogram } from '../../statistics/histogram.ts';
import type { Interval } from '../../statistics/interval.ts';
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
  /** What the refined fit leaves, for pairs. NaN without `refine`. */
  | 'refinedDifferenceDeg'
  /** The argument of the refined deviation curve, after the fitted iron and latency. NaN without `refine`. */
  | 'refinedCompassDeg'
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

/** Pairs that point the opposite way. They stay in every RMS unless the selection leaves them out. */
export interface Reversing {
  pairs: number;
  /** Of the other pairs. */
  forwardRmsDeg: number;
}

/** The same pairs after iron, deviation and latency are fitted afresh. A profile gives what the drive cannot. */
export interface RefinedFigures extends MotionFit {
  /** The iron that was removed: the fitted one, else the profile's. */
  iron: Iron | null;
  /** Null for the device's own heading. */
  ironFit: IronFit | null;
  /** The device gives its attitude, but the field fits better taken as level. */
  attitudeIgnored: boolean;
  /** The heading had to be negated. */
  mirrored: boolean;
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

export interface Verdict {
  kind: 'bad-compass' | 'compass-dominates' | 'gnss-dominates' | 'crossover' | 'undetermined';
  /** A sentence or two, such as "The compass dominates above 6 m/s." */
  headline: string;
  details: string[];
}

export interface LimitCheck {
  /** Such as "RMS difference". */
  label: string;
  limitDeg: number;
  valueDeg: number;
  /** Null when the drive does not give the figure. */
  passed: boolean | null;
}

/** The comparison of one drive. Plain data; an unknown number is NaN. */
export interface Figures {
  settings: AnalysisSettings;
  /** What `settings.method` came to. */
  method: Method;
  heading: HeadingChoice;
  /** The name of the profile that was applied. With one, all figures are those of the corrected heading. */
  profile: string | null;
  /** Those with a velocity. `series` also has the rows without one. */
  epochs: number;
  pairs: number;
  exclusions: Record<ExclusionReason, number>;
  declination: Declination;
  /** The bias that was removed. */
  biasDeg: number;
  biasSource: 'typed' | 'profile' | 'estimated';
  /** The circular mean of the differences, whichever bias was removed. */
  estimatedBiasDeg: number;
  estimatedBiasIntervalDeg: Interval;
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
  bands: Band[];
  /** Null when the speeds are too alike to separate the two terms. */
  speedFit: SpeedFit | null;
  /** Of the pairs' differences. */
  histogram: Histogram;
  stationary: Stationary | null;
  mounting: Mounting;
  refined: RefinedFigures | null;
  /** Ends at the bias without `refine`. */
  budget: BudgetStep[];
  series: ComparisonTable;
}

export interface Refined extends RefinedFigures {
  ironFit: (IronFit & { advice: string[] }) | null;
  advice: string[];
}

/** The figures with their judgement and their sentences, as the library and `--json` give them. */
export interface Analysis extends Figures {
  declination: Declination & { description: string; warnings: string[] };
  stationary: (Stationary & { warnings: string[] }) | null;
  refined: Refined | null;
  verdict: Verdict;
  /** One for each limit that is set. */
  checks: LimitCheck[];
  /** Null when no limit is set, or when none failed but one could not be judged. */
  passed: boolean | null;
  /** The drive's warnings are included. */
  warnings: string[];
}
