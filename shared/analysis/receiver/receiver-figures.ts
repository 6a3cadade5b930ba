import type { Method } from '../../model/track.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import type { ReferenceScore } from './reference-score.ts';

/** The azimuth at the speeds from `minMps` up to `maxMps`, as the receiver alone shows it. */
export interface ReceiverBand {
  minMps: number;
  maxMps: number;
  epochs: number;
  meanSpeedMps: number;
  /** Of the sigma that the solution states. NaN where it states none. */
  statedMedianDeg: number;
  stated95Deg: number;
  /** The noise from one epoch to the next. Slow errors do not show in it, and sharp turns add to it. */
  jitterDeg: number;
}

/** One velocity method of a drive, with no compass. */
export interface ReceiverFigures {
  settings: AnalysisSettings;
  method: Method;
  bands: ReceiverBand[];
  /** All moving epochs. */
  overall: ReceiverBand;
  reference: ReferenceScore | null;
}
