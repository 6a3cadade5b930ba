import type { Deviation } from '../compass/profile/profile.ts';
import { summariseAngles, wrap180Deg } from '../math/series/angles.ts';
import { mean } from '../math/statistics/samples.ts';
import type { Acceptance } from './receiver/acceptance.ts';
import type { ReferenceBand } from './receiver/reference-score.ts';
import type { Band } from './types/analysis.ts';
import type { Finding } from './types/finding.ts';

/** The key figures of one drive. It holds no series, so that a campaign of any size fits in memory. */
export interface AnalysedRun extends Acceptance {
  input: string;
  /** The name of the test definition that it was held to. */
  test: string | null;
  /** Whether any limit was set. */
  judged: boolean;
  error: null;
  headline: string;
  simulated: boolean;
  /** NaN where the log has no date. */
  startUtcS: number;
  durationS: number;
  /** What the user's marks leave out of it. */
  cutS: number;
  epochs: number;
  pairs: number;
  declinationDeg: number;
  biasDeg: number;
  /** As this drive gives it, whichever bias was removed. */
  estimatedBiasDeg: number;
  rmsDeg: number;
  /** Held out. NaN unless a calibration improves the heading. */
  calibratedRmsDeg: number;
  sigmaMagDeg: number;
  latencyS: number;
  /** Null unless this drive determines it. */
  deviation: Deviation | null;
  /** False when a finding voids the figures, so that the bias and RMS mean nothing. */
  follows: boolean;
  /** Why the calibration may be wrong. */
  doubts: string[];
  /** False for a receiver by itself, whose figures of a compass are all NaN. */
  hasCompass: boolean;
  /** The receiver's errors, with a reference trajectory. */
  reference: ReferenceBand | null;
  bands: Pick<Band, 'minMps' | 'maxMps' | 'pairs' | 'meanSpeedMps' | 'rmsDeg'>[];
  findings: Pick<Finding, 'kind' | 'severity' | 'title' | 'message'>[];
  warnings: string[];
  /** Only for a drive before or after a correction. */
  correction?: CorrectionFigures;
}

export interface CorrectionFigures {
  /** The RMS error as the compass is used: the mean difference is in it, unless the declination is unknown. */
  errorDeg: number;
  meanDeg: number;
  /** What a fit to this very drive leaves, held out. */
  bestDeg: number;
  sectors: number;
  profile: string | null;
  /** Of the correction that this drive gives. NaN if it gives none, and the notes then say why. */
  promise: { rmsDeg: number; withLagRmsDeg: number; notes: string[] };
}

export interface FailedRun {
  input: string;
  passed: null;
  error: string;
}

export type Run = AnalysedRun | FailedRun;

/** Between runs. The sigma is the sample standard deviation. */
export interface Spread {
  runs: number;
  meanDeg: number;
  sigmaDeg: number;
  rangeDeg: number;
}

/** Each is null with fewer than two runs that give it. */
export interface Repeatability {
  bias: Spread | null;
  /** `sigmaDeg` is that of the curves about their mean, over all headings. */
  deviation: { runs: number; mean: Deviation; sigma: Deviation; sigmaDeg: number } | null;
}

const TERMS = ['bDeg', 'cDeg', 'dDeg', 'eDeg'] as const;

export function analysedRuns(runs: Run[]): AnalysedRun[] {
  return runs.filter((run) => run.error === null);
}

export function repeatability(all: Run[]): Repeatability {
  const runs = analysedRuns(all).filter(({ follows }) => follows);
  // A bias that holds an unknown declination cannot be set beside one that does not.
  const located = runs.filter(({ declinationDeg }) => !Number.isNaN(declinationDeg));
  const biasesDeg = (located.length > 0 ? located : runs).map((run) => run.estimatedBiasDeg).filter(Number.isFinite);
  const curves = runs.flatMap(({ deviation }) => deviation ?? []);
  return {
    bias: biasesDeg.length < 2 ? null : spreadOf(biasesDeg),
    deviation: curves.length < 2 ? null : curveSpread(curves),
  };
}

function spreadOf(anglesDeg: number[]): Spread {
  const centreDeg = summariseAngles(anglesDeg).meanDeg;
  const offsDeg = anglesDeg.map((deg) => wrap180Deg(deg - centreDeg));
  return {
    runs: anglesDeg.length,
    meanDeg: wrap180Deg(centreDeg),
    sigmaDeg: sampleSigma(offsDeg),
    rangeDeg: Math.max(...offsDeg) - Math.min(...offsDeg),
  };
}

function curveSpread(curves: Deviation[]): Repeatability['deviation'] {
  const byTerm = (measure: (values: number[]) => number): Deviation =>
    Object.fromEntries(TERMS.map((term) => [term, measure(curves.map((curve) => curve[term]))])) as Deviation;
  const sigma = byTerm(sampleSigma);
  // The four waves are orthogonal, and each has a mean square of a half.
  return { runs: curves.length, mean: byTerm(mean), sigma, sigmaDeg: Math.hypot(...Object.values(sigma)) / Math.SQRT2 };
}

function sampleSigma(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}
