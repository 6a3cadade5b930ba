import { UserError } from '../../shared/text/user-error.ts';
import { hasBytes } from '../import/recording-facts.ts';
import type { Drafts } from '../storage/drafts.ts';
import { RecordingWriter } from '../storage/recording-writer.ts';
import { copySafely, openVerified } from '../storage/salvage/safe-copy.ts';
import { withStorageErrors } from '../storage/storage-errors.ts';
import type { Report } from './task.ts';

/** Gives a draft of what is sound of each recording in a saved file, since the catalogue keeps one to a file. */
export async function copyRecordings(path: string, drafts: Drafts, report: Report): Promise<string[]> {
  report('Checking', Number.NaN);
  const reader = openVerified(path);
  try {
    const copies: string[] = [];
    for (const { id, state } of reader.recordings.filter(hasBytes)) {
      const copy = drafts.next();
      await reader.copyTo(copy, (share) => report('Copying', share));
      const writer = new RecordingWriter(copy);
      try {
        if (state === 'open') writer.markRecovered(id, reader.hasLog);
        if (reader.recordings.length > 1) withStorageErrors(copy, () => keepOnly(writer, id));
      } finally {
        writer.close();
      }
      copies.push(copy);
    }
    if (copies.length === 0) throw new UserError('That recording is empty: no bytes arrived.');
    return copies;
  } finally {
    reader.close();
  }
}

function keepOnly({ database }: RecordingWriter, id: number): void {
  for (const table of ['batches', 'events', 'properties', 'streams'])
    database.prepare(`DELETE FROM ${table} WHERE recording != ?`).run(id);
  database.prepare('DELETE FROM recordings WHERE id != ?').run(id);
  database.exec('VACUUM');
}

export async function saveCopy(path: string, target: string, report: Report): Promise<string[]> {
  report('Checking', Number.NaN);
  return (await copySafely(path, target, (share) => report('Copying', share))).warnings;
}
