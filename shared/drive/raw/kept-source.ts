import type { Drive } from '../../model/drive.ts';
import type { RawSource } from './raw-source.ts';
import type { RawTrackOptions } from './tracker.ts';

export interface KeptSource {
  source: RawSource;
  options: RawTrackOptions;
}

/** Beside the drive and not in it, since a drive is plain data. A copy in another thread or the cache has none. */
const kept = new WeakMap<Drive['tracks'], KeptSource>();

export function keepSource(tracks: Drive['tracks'], source: KeptSource): void {
  kept.set(tracks, source);
}

/** For the methods that are solved only when they are asked for. Undefined if the drive has no raw measurements. */
export function keptSourceOf({ tracks }: Drive): KeptSource | undefined {
  return kept.get(tracks);
}
