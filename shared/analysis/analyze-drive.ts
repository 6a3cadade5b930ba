import { smoothTrack } from '../azimuth/filter/smoother.ts';
import type { Comparable } from '../comparison/pairing/north-and-axes.ts';
import type { Analysis } from '../comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { chooseTrack } from '../drive/tracks/choose-track.ts';
import type { Compass } from '../records/compass.ts';
import type { Drive } from '../records/drive.ts';
import type { Method, Track } from '../records/track.ts';
import { LatestResult } from '../series/latest-result.ts';
import { UserError } from '../text/user-error.ts';
import { analyzeTrack } from './analyze-track.ts';

/** Smoothing takes seconds on a long drive, and no setting changes it. */
const smoothedTracks = new LatestResult<Track>();

/** Throws a `UserError` that says which is missing: the GNSS, the compass, a common clock or movement. */
export function analyzeDrive(drive: Drive, settings: AnalysisSettings): Analysis {
  const input = comparableOf(drive, settings.method);
  const analysis = namingInputs(drive, () => analyzeTrack(input, settings));
  return { ...analysis, warnings: [...drive.warnings, ...analysis.warnings] };
}

/** Puts the names of the drive's inputs before the message of a `UserError`. */
export function namingInputs<Result>(drive: Drive, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${drive.inputs.join(', ')}: ${error.message[0].toLowerCase()}${error.message.slice(1)}`);
  }
}

export function comparableOf(drive: Drive, method: Method): Comparable {
  const chosen = trackByMethod(drive, method);
  const compass = compassOf(drive);
  if (drive.alignment === 'none') {
    throw new UserError(
      `${drive.inputs.join(', ')}: the GNSS and the compass have no common clock, so they cannot be paired. Log both into one file, or give each a time stamp on every line.`,
    );
  }
  const utcS = drive.dated ? chosen.track.timeS[chosen.track.length >> 1] : Number.NaN;
  return { ...chosen, compass, utcS, variationDeg: drive.variationDeg };
}

/** The track of any method. The filter is given no compass here, so its azimuth may be compared with one. */
export function trackByMethod(drive: Drive, method: Method): { method: Method; track: Track } {
  if (method !== 'filter') return chooseTrack(drive, method);
  const { track } = chooseTrack(drive, 'best');
  return { method, track: smoothedTracks.of(track, [], () => smoothTrack(track)) };
}

export function compassOf(drive: Drive): Compass {
  if (drive.compass) return drive.compass;
  throw new UserError(
    `${drive.inputs.join(', ')}: there is no compass heading. Add the compass's log, or use azimuth solve for the GNSS azimuth alone.`,
  );
}
