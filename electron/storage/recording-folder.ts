import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';
import { unusedPath } from '../files/write-output.ts';
import { RECORDING_EXTENSION } from './recording-format.ts';

/** No separator and no leading dot, so an id never leaves the folder. */
const RECORDING_ID = /^\w[\w .-]{0,199}$/;

/** The window's recordings: one file each, whose name is its id. */
export class RecordingFolder {
  readonly path: string;

  constructor(dataFolder: string) {
    this.path = join(dataFolder, 'recordings');
    mkdirSync(this.path, { recursive: true });
  }

  ids(): string[] {
    return readdirSync(this.path)
      .filter((name) => name.endsWith(RECORDING_EXTENSION))
      .map((name) => name.slice(0, -RECORDING_EXTENSION.length))
      .filter((id) => RECORDING_ID.test(id));
  }

  pathOf(id: string): string {
    if (!RECORDING_ID.test(id)) throw new UserError(`There is no recording named "${id}".`);
    return join(this.path, id + RECORDING_EXTENSION);
  }

  /** The present UTC time, such as `2025-03-15T120000Z`, with a number added if a file has that name. */
  unusedId(): string {
    const stamp = new Date().toISOString().replace(/:|\.\d+/g, '');
    return basename(unusedPath(join(this.path, stamp), RECORDING_EXTENSION), RECORDING_EXTENSION);
  }

  remove(id: string): void {
    for (const suffix of ['', '-wal', '-shm']) rmSync(this.pathOf(id) + suffix, { force: true });
  }
}
