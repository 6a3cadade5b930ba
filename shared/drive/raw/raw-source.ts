import type { Ephemeris } from '../../gnss/ephemeris.ts';
import type { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Input } from '../../model/drive.ts';
import { TallySink } from '../../model/tally.ts';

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
    sink.wants = { fixes: false, sky: false, observations: true };
    sink.roughUtcS = startS;
    sink.observations = onEpoch;
    if (onEphemeris) sink.ephemeris = onEphemeris;
    input.read(sink, onProgress && ((share) => onProgress((index + share) / inputs.length)));
    return [...sink.warnings];
  });
}
