import type { Chunk, StoredRecording, StoredStream } from '../storage/recording-format.ts';
import { readSound, salvagedCopy, soundChunks } from '../storage/salvage/sound-recordings.ts';
import type { ByteSource } from './bytes/byte-source.ts';

/** Progress is told after this many bytes, since a port's chunks are only a few bytes each. */
const PROGRESS_STEP_BYTES = 256 * 1024;

export function* storedChunks(
  path: string,
  recording: StoredRecording,
  streams: StoredStream[],
  onProgress?: (share: number) => void,
): Generator<Chunk> {
  const totalBytes = totalSize(streams);
  let [doneBytes, toldBytes] = [0, 0];
  for (const chunk of soundChunks(path, recording, { streams })) {
    yield chunk;
    doneBytes += chunk.bytes.length;
    if (doneBytes - toldBytes < PROGRESS_STEP_BYTES) continue;
    toldBytes = doneBytes;
    onProgress?.(Math.min(1, doneBytes / totalBytes));
  }
}

/** The streams one after the other. */
export function storedSource(
  path: string,
  recording: StoredRecording,
  streams: StoredStream[],
  name: string,
): ByteSource {
  return {
    name,
    sizeBytes: totalSize(streams),
    *chunks(watcher) {
      for (const stream of streams)
        for (const { bytes } of storedChunks(path, recording, [stream], watcher?.onProgress)) yield bytes;
    },
  };
}

/** With the holes that reading it has brought to light, if any. */
export function afterReading(path: string, recording: StoredRecording): StoredRecording {
  if (!salvagedCopy(path)) return recording;
  return readSound(path, (reader) => reader.recordings.find(({ id }) => id === recording.id)) ?? recording;
}

function totalSize(streams: StoredStream[]): number {
  return streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
}
