import { randomUUID } from 'node:crypto';
import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';
import { refuseToOverwrite } from '../files/write-atomically.ts';
import { hasBytes } from '../import/recording-facts.ts';
import { RecordingReader } from '../storage/recording-reader.ts';
import { RecordingWriter } from '../storage/recording-writer.ts';
import { withStorageErrors } from '../storage/storage-errors.ts';
import type { Report } from './task.ts';

const DRAFT_PREFIX = '.import-';
/** A draft that has not changed for this long was left by a kill, and not by another window at work. */
const ABANDONED_AFTER_MS = 3600_000;
const SQLITE_SUFFIXES = ['', '-wal', '-shm', '-journal'];

/** Files in the making, which the catalogue does not list. */
export class Drafts {
  private readonly folder: string;
  private readonly paths: string[] = [];

  constructor(folder: string) {
    this.folder = folder;
  }

  next(): string {
    const path = join(this.folder, `${DRAFT_PREFIX}${randomUUID()}.part`);
    this.paths.push(path);
    return path;
  }

  removeAll(): void {
    for (const path of this.paths) for (const suffix of SQLITE_SUFFIXES) rmSync(path + suffix, { force: true });
  }

  removeAbandoned(): void {
    for (const name of readdirSync(this.folder).filter((each) => each.startsWith(DRAFT_PREFIX))) {
      const changedMs = statSync(join(this.folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - changedMs > ABANDONED_AFTER_MS) rmSync(join(this.folder, name), { force: true });
    }
  }
}

/** Checks a saved file, and gives a draft for each recording in it, since the catalogue keeps one to a file. */
export async function copyRecordings(path: string, drafts: Drafts, report: Report): Promise<string[]> {
  const reader = new RecordingReader(path);
  try {
    report('Checking', Number.NaN);
    reader.verify();
    const copies: string[] = [];
    for (const { id, state } of reader.recordings.filter(hasBytes)) {
      const copy = drafts.next();
      await reader.copyTo(copy, (share) => report('Copying', share));
      const writer = new RecordingWriter(copy);
      try {
        if (state === 'open') writer.setState(id, 'recovered');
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

/** Writes one self-contained file, whole or not at all. */
export async function saveCopy(path: string, target: string, report: Report): Promise<void> {
  refuseToOverwrite(target, [path]);
  const drafts = new Drafts(dirname(target));
  const reader = new RecordingReader(path);
  try {
    const draft = drafts.next();
    await reader.copyTo(draft, (share) => report('Copying', share));
    report('Copying', 1);
    withStorageErrors(target, () => {
      // SQLite would replay the log of a file that had this name into the new one.
      for (const suffix of SQLITE_SUFFIXES.slice(1)) rmSync(target + suffix, { force: true });
      renameSync(draft, target);
    });
  } finally {
    reader.close();
    drafts.removeAll();
  }
}
