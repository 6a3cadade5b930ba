import type { Method } from '../../model/track.ts';
import type { PlanStep } from '../types/analysis.ts';
import type { AnalysisSettings, AntennaOffset } from '../types/settings.ts';
import type { JudgedReceiverLimit, Standing } from './acceptance.ts';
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

/** The errors of the epochs that count, with what was taken out of them and what was left out. */
export interface ReferenceFigures extends ReferenceScore, Standing {
  antennaOffset: AntennaOffset;
  /** How long the settings leave out, by reason. */
  cutS: Record<'marked' | 'turning' | 'fixQuality', number>;
  durationS: number;
  planSteps: PlanStep[];
}

/** One velocity method of a drive, with no compass. */
export interface ReceiverFigures {
  settings: AnalysisSettings;
  method: Method;
  /** The log has the receiver's own velocity, and these figures are of another. */
  besideItsOwn: boolean;
  bands: ReceiverBand[];
  /** All moving epochs. */
  overall: ReceiverBand;
  reference: ReferenceFigures | null;
  /** One for each limit on the receiver. */
  limits: JudgedReceiverLimit[];
}
