import { differencePositions } from '../../azimuth/position-difference.ts';
import { DAY_S } from '../../gnss/time.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { countKnown, hasKnownValue } from '../../math/series/table.ts';
import { type Drive, refusal } from '../../model/drive.ts';
import { ROW_METHODS, type Track, type TrackMethod } from '../../model/track.ts';
import { fillLapses, mergeRawAndOwn, mixWarnings } from './best-source.ts';

/** A more accurate source is passed over when it has velocities for less than this share of the next one's epochs. */
const LEAST_COVERAGE = 0.1;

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

const filled = new LatestResult<Track>();
const merged = new LatestResult<Track>();

/** What the receiver gives without raw data: its own velocity, or else the differences of its positions. */
export function ownTrack(drive: Drive): { method: 'receiver' | 'position'; track: Track } | undefined {
  const { receiver, position } = drive.tracks;
  if (!position && receiver && coversEnough(receiver, receiver.length)) {
    return {
      method: 'receiver',
      track: filled.of(receiver, [], () => fillLapses(receiver, () => positionTrack(drive))),
    };
  }
  const track = position ?? (receiver && hasKnownValue(receiver.latDeg) ? positionTrack(drive) : undefined);
  return track && { method: 'position', track };
}

/** Whether the receiver's rows are on the raw measurements' time scale. An undated or misdated receiver's are not. */
export function sharesTimeScale(raw: Track, own: Track): boolean {
  return raw.timeS[0] - own.timeS[own.length - 1] < DAY_S && own.timeS[0] - raw.timeS[raw.length - 1] < DAY_S;
}

/** At each epoch the best of the raw solution and the receiver's own. The `method` column names it. */
function bestTrack(drive: Drive): { method: TrackMethod; track: Track } | undefined {
  const raw = drive.tracks.best;
  const own = ownTrack(drive);
  if (!raw || !own) return raw ? { method: 'best', track: raw } : own;
  if (!sharesTimeScale(raw, own.track))
    return coversEnough(raw, own.track.length) ? { method: 'best', track: raw } : own;
  return { method: 'best', track: merged.of(raw, [own.track], () => mergeRawAndOwn(raw, own.track)) };
}

export function bestWarnings(drive: Drive): string[] {
  const best = drive.tracks.best && drive.tracks.receiver && bestTrack(drive);
  if (best?.method !== 'best') return [];
  const own = best.track.method.filter((method) => ['receiver', 'position'].includes(ROW_METHODS[method]));
  return mixWarnings(own.length, best.track.length);
}

/** Whether the method `smooth` has yet to read the raw measurements, which a copy of a drive cannot do. */
export function lacksSmoothTrack({ tracks }: Drive): boolean {
  return tracks.best !== undefined && tracks.smooth === undefined;
}

/** The track of a method, and which method `best` came down to. Explains why there is none. */
export function chooseTrack(drive: Drive, method: TrackMethod): { method: TrackMethod; track: Track } {
  const best = method === 'best' ? bestTrack(drive) : undefined;
  if (best) return best;
  const track = drive.tracks[method] ?? (method === 'position' ? positionTrack(drive) : undefined);
  if (track && (method !== 'receiver' || hasKnownValue(track.speedMps))) return { method, track };
  throw refusal(drive, drive.unavailable[method] ?? `no ${method} velocity.`);
}
