import { existsSync, mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ChunkSource } from '../batch.ts';
import type { Chunk, StoredRecording } from '../recording-format.ts';
import { type ChunkSelection, RecordingReader, readRecordingFile } from '../recording-reader.ts';
import { DamagedError, withStorageErrors } from '../storage-errors.ts';
import { salvageFile } from './salvage-file.ts';

/** The sound copies of damaged files, which last as long as this process or worker. */
const copies = new Map<string, { stamp: string; path: string }>();
let folder: string | undefined;
let made = 0;

/** Like `readRecordingFile`, but a file that proves damaged is salvaged, and `read` runs again on what is sound. */
export function readSound<Result>(path: string, read: (reader: RecordingReader) => Result): Result {
  try {
    return readRecordingFile(salvagedCopy(path) ?? path, read);
  } catch (error) {
    return readRecordingFile(salvage(path, error), read);
  }
}

/** Damage may show only half way through, and then the chunks go on from the same place in the salvaged copy. */
export function* soundChunks(
  path: string,
  recording: StoredRecording,
  selection: ChunkSelection,
  onDamage?: () => void,
): Generator<Chunk> {
  const given: number[] = [];
  for (let copy = salvagedCopy(path), isRetry = false; ; isRetry = true) {
    const repeated = [...given];
    try {
      const reader = new RecordingReader(copy ?? path);
      try {
        const next = copy ? sourceInCopy(reader, recording, selection) : reader.chunkSource(recording, selection);
        for (let chunk = next(); chunk; chunk = next()) {
          if (isRetry && repeated[chunk.stream]-- > 0) continue;
          given[chunk.stream] = (given[chunk.stream] ?? 0) + 1;
          yield chunk;
        }
        return;
      } finally {
        reader.close();
      }
    } catch (error) {
      if (isRetry) throw error;
      copy = salvage(path, error);
      onDamage?.();
    }
  }
}

/** Undefined unless this process or worker has found the file, as it now is, to be damaged. */
export function salvagedCopy(path: string): string | undefined {
  const copy = copies.get(path);
  return copy && copy.stamp === stampOf(path) ? copy.path : undefined;
}

/** In a salvaged copy the streams have other sizes. */
function sourceInCopy(reader: RecordingReader, known: StoredRecording, selection: ChunkSelection): ChunkSource {
  const recording = reader.recordings.find(({ id }) => id === known.id);
  const wanted = (selection.streams ?? known.streams).map(({ stream }) => stream);
  const streams = recording?.streams.filter(({ stream }) => wanted.includes(stream)) ?? [];
  return reader.chunkSource(recording ?? known, { ...selection, streams });
}

/** Throws `error` again unless it is damage that leaves something to read. */
function salvage(path: string, error: unknown): string {
  if (!(error instanceof DamagedError)) throw error;
  const known = salvagedCopy(path);
  if (known) return known;
  const copy = { stamp: stampOf(path), path: join(copyFolder(), `${made++}.azdb`) };
  if (!withStorageErrors(path, () => salvageFile(realpathSync(path), copy.path))) throw error;
  const outdated = copies.get(path);
  if (outdated) rmSync(outdated.path, { force: true });
  copies.set(path, copy);
  return copy.path;
}

function copyFolder(): string {
  if (folder) return folder;
  const path = withStorageErrors(tmpdir(), () => mkdtempSync(join(tmpdir(), 'azimuth-salvage-')));
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
  folder = path;
  return path;
}

function stampOf(path: string): string {
  const realPath = existsSync(path) ? realpathSync(path) : path;
  const files = [realPath, `${realPath}-wal`].map((each) => statSync(each, { bigint: true, throwIfNoEntry: false }));
  return files.map((file) => (file?.size ? `${file.ino} ${file.size} ${file.mtimeNs}` : '')).join();
}
