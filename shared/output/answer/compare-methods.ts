import type { Analysis } from '../../analysis/types/analysis.ts';
import { lacksSmoothTrack } from '../../drive/tracks/choose-track.ts';
import type { Drive } from '../../model/drive.ts';
import { METHODS, type Method, type Track } from '../../model/track.ts';
import { UserError } from '../../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';
import { type ReceiverSummary, summariseReceiver } from './receiver-summary.ts';

/** The comparison by each velocity method that the drive allows, with the same settings and bands. */
export function compareMethods(drive: Drive, analysis: Analysis): Analysis[] {
  const bandEdgesMps = analysis.bands.slice(1).map((band) => band.minMps);
  return byEachMethod(drive, analysis, (method) => analyzeDrive(drive, { ...analysis.settings, method, bandEdgesMps }));
}

export function compareReceiverMethods(
  drive: Drive,
  summary: ReceiverSummary,
  reference: Track | null,
): ReceiverSummary[] {
  const bandEdgesMps = summary.bands.slice(1).map((band) => band.minMps);
  return byEachMethod(drive, summary, (method) =>
    summariseReceiver(drive, { ...summary.settings, method, bandEdgesMps }, reference),
  );
}

function byEachMethod<Result extends { method: Method }>(
  drive: Drive,
  chosen: Result,
  resultBy: (method: Method) => Result,
): Result[] {
  return METHODS.flatMap((method) => {
    if (method === chosen.method) return [chosen];
    // Without raw data these two repeat another method, and the smoother is too slow to run unasked.
    if ((method === 'best' || method === 'smooth') && !drive.tracks.best) return [];
    if (method === 'smooth' && lacksSmoothTrack(drive)) return [];
    try {
      return [resultBy(method)];
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}
