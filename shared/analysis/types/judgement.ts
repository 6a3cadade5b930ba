import type { Interval } from '../../math/statistics/interval.ts';
import type { Finding } from './finding.ts';

export interface Verdict {
  kind: 'bad-compass' | 'compass-dominates' | 'gnss-dominates' | 'crossover' | 'undetermined';
  /** What to do and what it gains, such as "Calibrate this compass: its error falls from 9.6° to 2.8°." */
  headline: string;
  details: string[];
}

export interface LimitCheck {
  /** Such as "RMS difference". */
  label: string;
  limitDeg: number;
  valueDeg: number;
  /** Null when the drive cannot support the limit. */
  passed: boolean | null;
  /** The figure's interval holds the limit, so another drive may well come out the other way. */
  marginal: boolean;
  intervalDeg: Interval;
  /** The key of the figure that is judged. `sigmaGnssDeg` is that of a band of `azimuthQuality`. */
  figure: 'rmsDeg' | 'estimatedBiasDeg' | 'sigmaMagDeg' | 'sigmaGnssDeg';
  /** The same in words, such as "the compass as installed". */
  judges: string;
  /** Why `passed` is null, as a clause. */
  reason: string | null;
}

/** What is concluded from the figures. */
export interface Judgement {
  verdict: Verdict;
  /** The causes that the drive shows. The one that matters most is first. */
  findings: Finding[];
  /** One for each limit that is set. */
  checks: LimitCheck[];
  /** Null when no limit is set, or when none failed but one could not be judged. */
  passed: boolean | null;
  /** Why a limit could not be judged, or what a pass is limited to. */
  passedReason: string | null;
  /** What was taken out of the figures, and what was cut from the drive. Every view of the result shows them. */
  caveats: string[];
}
