import type { Analysis } from '../../analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { lacksSmoothTrack } from '../../drive/tracks/choose-track.ts';
import type { Drive } from '../../model/drive.ts';
import { METHODS, type Track } from '../../model/track.ts';
import { orUserError, UserError } from '../../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';
import { type ReceiverSummary, summariseReceiver } from './receiver-summary.ts';

/** The comparison by each velocity method that the drive allows, with the same settings and bands. */
export function compareMethods(drive: Drive, analysis: Analysis): Analysis[] {
  return byEachMethod(drive, analysis, (settings) => analyzeDrive(drive, settings));
}

export function compareReceiverMethods(drive: Drive, own: ReceiverSummary, reference: Track | null): ReceiverSummary[] {
  return byEachMethod(drive, own, (settings) => summariseReceiver(drive, settings, reference));
}

function byEachMethod<Result extends Analysis | ReceiverSummary>(
  drive: Drive,
  chosen: Result,
  resultWith: (settings: AnalysisSettings) => Result,
): Result[] {
  const bandEdgesMps = chosen.bands.slice(1).map((band) => band.minMps);
  return METHODS.flatMap((method) => {
    if (method === chosen.method) return [chosen];
    // Without raw data these two repeat another method, and the smoother is too slow to run unasked.
    if ((method === 'best' || method === 'smooth') && !drive.tracks.best) return [];
    if (method === 'smooth' && lacksSmoothTrack(drive)) return [];
    const result = orUserError(() => resultWith({ ...chosen.settings, method, bandEdgesMps }));
    return result instanceof UserError ? [] : [result];
  });
}
