import { differencePositions } from '../../azimuth/position-difference.ts';
import type { Drive } from '../../records/drive.ts';
import type { Track, TrackMethod } from '../../records/track.ts';
import { LatestResult } from '../../series/latest-result.ts';
import { countKnown, hasKnownValue } from '../../series/table.ts';
import { UserError } from '../../text/user-error.ts';

/** A more accurate source is passed over when it has velocities for less than this share of the next one's epochs. */
export const LEAST_COVERAGE = 0.1;

export function coversEnough(track: Track | undefined, fallbackEpochs: number): boolean {
  return track !== undefined && countKnown(track.speedMps) > LEAST_COVERAGE * fallbackEpochs;
}

const differenced = new LatestResult<Track>();

/** The receiver's own positions if it gives any, and else the solved ones. */
export function trackWithPositions({ tracks }: Drive): Track | undefined {
  return tracks.receiver && hasKnownValue(tracks.receiver.latDeg) ? tracks.receiver : tracks.best;
}

/** Made when it is first asked for, since it would double the size of every drive. */
export function positionTrack(drive: Drive): Track | undefined {
  const source = trackWithPositions(drive);
  return source && differenced.of(source, [], () => differencePositions(source));
}

/** Raw solutions, then the receiver's own velocity, then position differences. */
function bestMethod({ tracks }: Drive): TrackMethod {
  const epochs = tracks.receiver?.length ?? 0;
  if (coversEnough(tracks.best, epochs)) return 'best';
  if (coversEnough(tracks.receiver, epochs)) return 'receiver';
  return tracks.position ? 'position' : 'best';
}

/** The track of a method, and which method `best` came down to. Explains why there is none. */
export function chooseTrack(drive: Drive, wanted: TrackMethod): { method: TrackMethod; track: Track } {
  const method = wanted === 'best' ? bestMethod(drive) : wanted;
  const track = drive.tracks[method] ?? (method === 'position' ? positionTrack(drive) : undefined);
  if (track && (method !== 'receiver' || hasKnownValue(track.speedMps))) return { method, track };
  throw new UserError(`${drive.inputs.join(', ')}: ${drive.unavailable[method] ?? `no ${method} velocity.`}`);
}
