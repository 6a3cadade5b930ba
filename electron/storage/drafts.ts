import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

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
