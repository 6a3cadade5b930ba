import { formatUtc } from '../../shared/gnss/time.ts';
import { closing } from '../files/closing.ts';
import { isVacant } from '../storage/open-database.ts';
import type { StoredRecording } from '../storage/recording-format.ts';
import { RecordingReader, readRecordingFile } from '../storage/recording-reader.ts';
import { RecordingWriter } from '../storage/recording-writer.ts';
import { withStorageErrors } from '../storage/storage-errors.ts';

/** After a power cut, the commits of the last second may have reached the disk in any order. */
const TORN_COMMITS = 10;

/**
 * Closes the recordings in a file that a kill or a power cut left open, and returns a sentence for each.
 * Throws if the file is damaged, or if another program is still recording to it.
 */
export function recoverRecordings(path: string): string[] {
  const { unfinished, hasLog } = closing(new RecordingReader(path, TORN_COMMITS), (reader) => {
    const unfinished = reader.recordings.filter(({ state }) => state === 'open');
    if (unfinished.length > 0) reader.verify();
    return { unfinished, hasLog: reader.hasLog };
  });
  if (unfinished.length === 0) return [];
  closing(new RecordingWriter(path), (writer) => {
    // This lock is granted only when no other connection has the file open, and a dead process has none.
    writer.database.pragma('busy_timeout = 0');
    writer.database.pragma('locking_mode = EXCLUSIVE');
    writer.transaction(() => {
      for (const { id } of unfinished) writer.markRecovered(id, hasLog);
    });
  });
  const missing = hasLog ? '' : ' Its -wal file was not beside it, so its end may be missing.';
  return unfinished.map((recording) => describeRecovery(recording) + missing);
}

/** Checks all of a file that is to take another recording, if it exists, and recovers those that it holds. */
export function prepareToAppend(path: string): string[] {
  if (withStorageErrors(path, () => isVacant(path))) return [];
  const recovered = recoverRecordings(path);
  if (recovered.length === 0) readRecordingFile(path, (reader) => reader.verify());
  return recovered;
}

function describeRecovery({ properties, startUtcS, durationS, streams }: StoredRecording): string {
  const name = properties.name ? `"${properties.name}"` : `of ${formatUtc(startUtcS)}`;
  const bytes = streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
  const length = durationS < 120 ? `${durationS.toFixed(1)} s` : `${(durationS / 60).toFixed(0)} min`;
  return `The recording ${name} was interrupted, and has been recovered: ${length} and ${bytes.toLocaleString('en')} bytes.`;
}
