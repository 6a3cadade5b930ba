import { readFileSync, writeFileSync } from 'node:fs';
import { readSound, salvagedCopy, soundChunks } from '../../electron/storage/salvage/sound-recordings.ts';

export function flipBit(path: string, bit: number) {
  const bytes = readFileSync(path);
  bytes[bit >> 3] ^= 1 << (bit & 7);
  writeFileSync(path, bytes);
}

/** Every chunk that can be read from a file's ports, each as a line with its recording, stream, time and bytes. */
export function readAllChunks(path: string) {
  const recordings = readSound(path, (reader) => {
    for (const recording of reader.recordings)
      [...reader.chunks(recording, { streams: recording.streams.filter(({ sizeBytes }) => sizeBytes === 0) })];
    return reader.recordings;
  });
  const lines = recordings.flatMap((recording) =>
    [...soundChunks(path, recording, { streams: recording.streams.filter(({ kind }) => kind === 'port') })].map(
      ({ stream, elapsedS, bytes }) => `${recording.id} ${stream} ${elapsedS} ${Buffer.from(bytes).toString('latin1')}`,
    ),
  );
  return { lines, salvaged: salvagedCopy(path) !== undefined };
}
