import type { AnalysisFigures, DriveFacts, Examination } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';

/** What each part of an open recording's screen is given. */
export interface Explored {
  exploration: Exploration;
  drive: DriveFacts;
}

export interface Examined extends Explored {
  examination: Examination;
}

/** Where there is a compass to compare. */
export interface Compared extends Examined {
  analysis: AnalysisFigures;
}
