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

/** What is concluded from the figures. */
export interface Judgement {
  verdict: Verdict;
  /** One for each limit that is set. */
  checks: LimitCheck[];
  /** Null when no limit is set, or when none failed but one could not be judged. */
  passed: boolean | null;
}
