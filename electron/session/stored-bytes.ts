import { type LiveOptions, liveOptionsSchema } from '../../shared/contract/session.ts';
import { recordingFacts } from '../import/recording-facts.ts';
import { afterReading } from '../import/recording-streams.ts';
import { recordingWarnings } from '../import/recording-warnings.ts';
import { BACKLOG_S, type Chunk, STALLED, type StoredRecording } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundChunks } from '../storage/salvage/sound-recordings.ts';
import { storedMarkers } from '../storage/stored-markers.ts';
import type { TimedBytes } from './byte-reel.ts';

/** The ports of a file's latest recording. Undefined if it has none, as when it was imported. */
export function storedBytes(
  path: string,
  fallbackName: string,
  warn: (message: string) => void,
): (TimedBytes & { choices: LiveOptions }) | undefined {
  const recording = readSound(path, (reader) => reader.recordings.findLast(({ durationS }) => durationS > 0));
  if (!recording) return undefined;
  let chunks: Generator<Chunk> | undefined;
  const close = (): void => void chunks?.return(undefined);
  const { startUtcS, durationS, simulated, properties } = recording;
  const name = String(properties.name || fallbackName);
  const tellDamage = (): void => {
    for (const warning of recordingWarnings(name, afterReading(path, recording), false)) warn(warning);
  };
  if (salvagedCopy(path)) tellDamage();
  const streams = recording.streams.filter((stream) => stream.kind === 'port');
  return {
    name,
    simulated,
    choices: liveOptionsSchema.safeParse(recordingFacts(recording).choices).data ?? {},
    startS: startUtcS,
    durationS,
    markers: storedMarkers(recording).map(({ id, hostS, note }) => ({ id, timeS: hostS, note })),
    streams: new Map(streams.map((stream) => [stream.stream, stream])),
    chunks(fromS) {
      close();
      chunks = withoutBacklogs(soundChunks(path, recording, { streams, fromS }, tellDamage), recording);
      return chunks;
    },
    close,
  };
}

/** As the live screen left them out when they arrived. */
function* withoutBacklogs(chunks: Iterable<Chunk>, { events }: StoredRecording): Generator<Chunk> {
  const stalls = events.filter(({ kind, text }) => kind === 'gap' && text === STALLED);
  const broken = new Set<number>();
  for (const chunk of chunks) {
    const { elapsedS, stream } = chunk;
    if (stalls.some(({ startS, endS }) => elapsedS > startS && elapsedS < (endS ?? startS) + BACKLOG_S))
      broken.add(stream);
    else yield broken.delete(stream) ? { ...chunk, afterBreak: true } : chunk;
  }
}
