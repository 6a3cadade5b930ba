import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RecordingEntry } from '../../shared/contract/catalogue.ts';
import type { RecordingFolder } from '../storage/recording-folder.ts';
import { readEntry } from './recording-entry.ts';

/** Opens only the files that changed, one to a turn of the event loop, since this thread also logs. */
export class RecordingList {
  private readonly folder: RecordingFolder;
  private known = new Map<string, { stamp: string; entry: RecordingEntry }>();

  constructor(folder: RecordingFolder) {
    this.folder = folder;
  }

  async entries(): Promise<RecordingEntry[]> {
    const found: typeof this.known = new Map();
    for (const id of this.folder.ids()) {
      const path = this.folder.pathOf(id);
      const stamp = [path, `${path}-wal`].map(stampOf).join();
      let item = this.known.get(id);
      if (item?.stamp !== stamp || item.entry.problem) {
        item = { stamp, entry: readEntry(id, path) };
        await nextTurn();
      }
      found.set(id, item);
    }
    this.known = found;
    return [...found.values()].map(({ entry }) => entry).sort((a, b) => b.storedUtcS - a.storedUtcS);
  }

  /** For a change that may come too soon to show in the file's time. */
  forget(id: string): void {
    this.known.delete(id);
  }
}

function stampOf(path: string): string {
  const file = statSync(path, { throwIfNoEntry: false });
  return `${file?.mtimeMs}:${file?.size}`;
}
