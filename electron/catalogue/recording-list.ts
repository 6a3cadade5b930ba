import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RecordingEntry } from '../../shared/contract/catalogue.ts';
import type { RecordingFolder } from '../storage/recording-folder.ts';
import { readEntry } from './recording-entry.ts';

/** Opens only the files that changed, one to a turn of the event loop, since this thread also logs. */
export class RecordingList {
  private readonly folder: RecordingFolder;
  private readonly salvage: (id: string) => Promise<RecordingEntry>;
  private known = new Map<string, { stamp: string; entry: RecordingEntry }>();

  /** `salvage` reads the entry of a damaged file, off this thread. */
  constructor(folder: RecordingFolder, salvage: (id: string) => Promise<RecordingEntry>) {
    this.salvage = salvage;
    this.folder = folder;
  }

  async entries(): Promise<RecordingEntry[]> {
    const found: typeof this.known = new Map();
    for (const id of this.folder.ids()) {
      const path = this.folder.pathOf(id);
      const stamp = stampOf(path);
      let item = this.known.get(id);
      if (item?.stamp !== stamp || (item.entry.problem && !item.entry.damaged)) {
        const entry = readEntry(id, path);
        item = { stamp, entry: entry.damaged ? await this.salvage(id).catch(() => entry) : entry };
        await nextTurn();
      }
      found.set(id, item);
    }
    this.known = found;
    return [...found.values()].map(({ entry }) => entry).sort((a, b) => b.storedUtcS - a.storedUtcS);
  }

  /** Damage among the data shows only when they are read. It holds until the file changes. */
  noteDamaged(entry: RecordingEntry): void {
    this.known.set(entry.id, { stamp: stampOf(this.folder.pathOf(entry.id)), entry });
  }

  isDamaged(id: string): boolean {
    const item = this.known.get(id);
    return item?.entry.damaged === true && item.stamp === stampOf(this.folder.pathOf(id));
  }

  /** For a change that may come too soon to show in the file's time. */
  forget(id: string): void {
    this.known.delete(id);
  }
}

function stampOf(path: string): string {
  const files = [path, `${path}-wal`].map((each) => statSync(each, { throwIfNoEntry: false }));
  // Reading makes an empty log for a moment.
  return files.map((file) => (file?.size ? `${file.mtimeMs}:${file.size}` : '')).join();
}
