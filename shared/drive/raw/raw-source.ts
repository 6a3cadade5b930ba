import type { Ephemeris } from '../../gnss/ephemeris.ts';
import type { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Drive, Input } from '../../model/drive.ts';
import { TallySink } from '../../model/tally.ts';
import type { RawTrackOptions } from './tracker.ts';

/** All that it takes to read a drive's raw measurements again. They are never held in memory. */
export interface RawSource {
  /** In time order. */
  inputs: [Input, TimeSpan][];
  ephemerides: EphemerisStore;
  /** Those from navigation files, which did not have to be waited for. */
  givenEphemerides: Ephemeris[];
  intervalS: number;
}

export interface RawListener {
  onEpoch(epoch: ObservationEpoch): void;
  onEphemeris?(ephemeris: Ephemeris): void;
  onProgress?(share: number): void;
}

/** Hands over the raw epochs, and gives the decoders' warnings. */
export function readRawEpochs({ inputs }: RawSource, { onEpoch, onEphemeris, onProgress }: RawListener): string[] {
  return inputs.flatMap(([input, { startS }], index) => {
    const sink = new TallySink();
    sink.wants = { fixes: false, sky: false, observations: true, ephemerides: onEphemeris !== undefined };
    sink.roughUtcS = startS;
    sink.observations = onEpoch;
    if (onEphemeris) sink.ephemeris = onEphemeris;
    input.read(sink, onProgress && ((share) => onProgress((index + share) / inputs.length)));
    return [...sink.warnings];
  });
}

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
