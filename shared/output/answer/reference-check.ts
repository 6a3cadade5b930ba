import { onTheDayOf } from '../../analysis/receiver/reference-motion.ts';
import { type ReferenceScore, scoreAgainstReference } from '../../analysis/receiver/reference-score.ts';
import type { Analysis } from '../../analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import type { Drive } from '../../model/drive.ts';
import type { Track } from '../../model/track.ts';
import { UserError } from '../../text/user-error.ts';
import { formatDeg } from '../wording/figures.ts';
import { comparableOf } from './analyze-drive.ts';
import { analyzeTrack } from './analyze-track.ts';

/** With a reference, the error of each device is measured directly, where equation 11 can only separate them. */
export interface ReferenceCheck extends ReferenceScore {
  /** The heading against the reference's azimuth. Null when the two cannot be paired. */
  compass: Pick<Analysis, 'pairs' | 'biasDeg' | 'rmsDeg'> | null;
}

export function checkAgainstReference(drive: Drive, settings: AnalysisSettings, given: Track): ReferenceCheck {
  const input = comparableOf(drive, settings.method);
  const reference = onTheDayOf(input.track, given);
  const edgesMps = settings.bandEdgesMps === 'auto' ? undefined : settings.bandEdgesMps;
  const score = scoreAgainstReference(input.track, reference, edgesMps);
  try {
    const { pairs, biasDeg, rmsDeg } = analyzeTrack({ ...input, track: reference }, { ...settings, refine: false });
    return { ...score, compass: { pairs, biasDeg, rmsDeg } };
  } catch (error) {
    if (error instanceof UserError) return { ...score, compass: null };
    throw error;
  }
}

export function compassCheckText({ compass }: ReferenceCheck): string | null {
  if (!compass) return null;
  return `The compass is ${formatDeg(compass.rmsDeg)} RMS from the reference over ${compass.pairs} pairs, after a bias of ${formatDeg(compass.biasDeg)}.`;
}
