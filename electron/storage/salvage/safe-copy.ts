import { existsSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../../../shared/text/user-error.ts';
import { attempt } from '../../files/attempt.ts';
import { holdsDeviceData, isPartOfDatabase } from '../../files/existing-file.ts';
import { keepAside, refuseToReplaceInput } from '../../files/write-output.ts';
import { Drafts } from '../drafts.ts';
import { clearSideFiles } from '../open-database.ts';
import type { StoredRecording } from '../recording-format.ts';
import { RecordingReader, readRecordingFile } from '../recording-reader.ts';
import { changeRecordingFile } from '../recording-writer.ts';
import { withStorageErrors } from '../storage-errors.ts';
import { readSound } from './sound-recordings.ts';

/** The file itself once all of it has been checked, or else its salvaged copy. Close it after use. */
export function openVerified(path: string): RecordingReader {
  const soundPath = readSound(path, (reader) => {
    reader.verify();
    return reader.path;
  });
  return new RecordingReader(soundPath);
}

/**
 * Writes one sound, finished file, whole or not at all: also while the original is being recorded, after a kill, or
 * when it is damaged. `onProgress` may throw to cancel.
 */
export async function copySafely(
  path: string,
  target: string,
  onProgress?: (share: number) => void,
): Promise<{ recordings: StoredRecording[]; warnings: string[] }> {
  refuseToReplaceInput(target, [path]);
  const reader = openVerified(path);
  const drafts = new Drafts(dirname(target));
  try {
    if (isPartOfDatabase(target) && !isEarlierCopy(target, reader.recordings))
      throw new UserError(`${target} is another recording, and writing there would destroy it. Choose another name.`);
    const draft = drafts.next();
    await reader.copyTo(draft, onProgress, target);
    changeRecordingFile(draft, (writer) => {
      for (const { id, state } of reader.recordings) if (state === 'open') writer.markRecovered(id, reader.hasLog);
    });
    const recordings = readRecordingFile(draft, (copy) => copy.recordings);
    onProgress?.(1);
    return withStorageErrors(target, () => {
      const isLog = existsSync(target) && !isPartOfDatabase(target) && holdsDeviceData(target);
      const warnings = isLog ? [`${target} held a device's log, which has been kept as ${keepAside(target)}.`] : [];
      clearSideFiles(target);
      renameSync(draft, target);
      return { recordings, warnings };
    });
  } finally {
    reader.close();
    drafts.removeAll();
  }
}

/** It holds no byte that the original lacks, and nothing has it open. */
function isEarlierCopy(path: string, originals: StoredRecording[]): boolean {
  if (existsSync(`${path}-wal`)) return false;
  const isPartOf = (copy: StoredRecording, original: StoredRecording): boolean =>
    copy.startUtcS === original.startUtcS &&
    copy.streams.every(({ stream, name, sizeBytes }) =>
      original.streams.some((each) => each.stream === stream && each.name === name && each.sizeBytes >= sizeBytes),
    );
  const copies = attempt(() => readRecordingFile(path, (reader) => reader.recordings));
  return copies?.every((copy) => originals.some((original) => isPartOf(copy, original))) ?? false;
}
