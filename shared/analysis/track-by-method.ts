import { smoothTrack } from '../azimuth/filter/smoother.ts';
import { chooseTrack } from '../drive/tracks/choose-track.ts';
import type { Drive } from '../records/drive.ts';
import type { Method, Track } from '../records/track.ts';
import { LatestResult } from '../series/latest-result.ts';

/** Smoothing takes seconds on a long drive, and no setting changes it. */
const smoothedTracks = new LatestResult<Track>();

/** The track of any method. The filter is given no compass here, so its azimuth may be compared with one. */
export function trackByMethod(drive: Drive, method: Method): { method: Method; track: Track } {
  if (method !== 'filter' && method !== 'smooth') return chooseTrack(drive, method);
  const { track } = chooseTrack(drive, 'best');
  return { method, track: smoothedTracks.of(track, [], () => smoothTrack(track)) };
}
