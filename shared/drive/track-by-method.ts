import { smoothTrack } from '../azimuth/filter/smoother.ts';
import { LatestResult } from '../math/series/latest-result.ts';
import type { Drive } from '../model/drive.ts';
import type { Method, Track } from '../model/track.ts';
import { addSmoothTrack } from './raw/solve-tracks.ts';
import { mergeRawAndOwn } from './tracks/best-source.ts';
import { chooseTrack, ownTrack, sharesTimeScale } from './tracks/choose-track.ts';

/** Smoothing takes seconds on a long drive, and no setting changes it. */
const filtered = new LatestResult<Track>();
const merged = new LatestResult<Track>();

/** The track of any method. None is given the compass, so its azimuth may be compared with one. */
export function trackByMethod(drive: Drive, method: Method): { method: Method; track: Track } {
  if (method !== 'filter' && method !== 'smooth') return chooseTrack(drive, method);
  return { method, track: (method === 'smooth' && smoothedSignals(drive)) || filter(chooseTrack(drive, 'best').track) };
}

function filter(track: Track): Track {
  return filtered.of(track, [], () => smoothTrack(track));
}

/** Where the raw measurements lapse, the receiver's own rows go through the Kalman filter instead. */
function smoothedSignals(drive: Drive): Track | undefined {
  addSmoothTrack(drive);
  const { smooth } = drive.tracks;
  const own = smooth && ownTrack(drive)?.track;
  if (!smooth || !own) return smooth;
  if (!sharesTimeScale(smooth, own)) return chooseTrack(drive, 'best').method === 'best' ? smooth : undefined;
  return merged.of(smooth, [own], () => mergeRawAndOwn(smooth, own, () => filter(own)));
}
