import { type LiveOptions, liveOptionsSchema } from '../../shared/contract/session.ts';
import { RecordingReader } from '../storage/recording-reader.ts';
import { storedMarkers } from '../storage/stored-markers.ts';
import type { TimedBytes } from './byte-reel.ts';

/** The ports of a file's latest recording. Undefined if it has none, as when it was imported. */
export function storedBytes(path: string, fallbackName: string): (TimedBytes & { choices: LiveOptions }) | undefined {
  const reader = new RecordingReader(path);
  const recording = reader.recordings.findLast(({ durationS }) => durationS > 0);
  if (!recording) {
    reader.close();
    return undefined;
  }
  const { startUtcS, durationS, simulated, properties } = recording;
  const streams = recording.streams.filter((stream) => stream.kind === 'port');
  return {
    name: String(properties.name || fallbackName),
    simulated,
    choices: liveOptionsSchema.safeParse(properties.choices).data ?? {},
    startS: startUtcS,
    durationS,
    markers: storedMarkers(recording).map(({ id, hostS, note }) => ({ id, timeS: hostS, note })),
    streams: new Map(streams.map((stream) => [stream.stream, stream])),
    chunks: (fromS) => reader.chunks(recording, { streams, fromS }),
    close: () => reader.close(),
  };
}
