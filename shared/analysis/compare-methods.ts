import type { Analysis } from '../comparison/terms/analysis.ts';
import type { Drive } from '../records/drive.ts';
import { METHODS } from '../records/track.ts';
import { UserError } from '../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';

/** The comparison by each velocity method that the drive allows, with the same settings and bands but no refinement. */
export function compareMethods(drive: Drive, analysis: Analysis): Analysis[] {
  const bandEdgesMps = analysis.bands.slice(1).map((band) => band.minMps);
  return METHODS.flatMap((method) => {
    if (method === analysis.method) return [analysis];
    if (method === 'best' && !drive.tracks.best) return [];
    try {
      return [analyzeDrive(drive, { ...analysis.settings, method, bandEdgesMps, refine: false })];
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}
