import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../../shared/text/user-error.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { explainingFailure, openFileSource } from '../bytes/file-source.ts';
import { MOST_FOLDER_LEVELS, MOST_MEMBERS, wholeInput } from '../bytes/limits.ts';

/** One file in a folder or zip. */
export interface Member {
  /** Its path inside, with forward slashes. */
  path: string;
  /** Throws `UserError` if it cannot be read. */
  open(): ByteSource;
}

const HIDDEN = /(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$|desktop\.ini$)|-(wal|shm|journal)$/;
const MEDIA =
  /\.(jpe?g|png|gif|bmp|tiff?|webp|heic|svg|mp4|mov|avi|mkv|m4a|mp3|wav|caf|pcd|ply|las|laz|pdf|html?|md)$/i;

/** Pictures, sound, documents and a system's own files go by their names, since there may be thousands. */
export function couldHoldData(path: string): boolean {
  return !HIDDEN.test(path) && !MEDIA.test(path);
}

export function refuseCrowd(archiveName: string, members: number): void {
  if (members <= MOST_MEMBERS) return;
  throw new UserError(
    `${archiveName} holds more than the limit of ${MOST_MEMBERS} files. Name the files or the folder of one drive.`,
  );
}

/** The regular files in and below a folder. A link to a file is followed, and one to a folder is not. */
export function folderMembers(folder: string, name: string): Member[] {
  const members: Member[] = [];
  const whole = wholeInput({ name, sizeBytes: 0 });
  const list = (inside: string, level: number): void => {
    const entries = explainingFailure(join(name, inside), () =>
      readdirSync(join(folder, inside), { withFileTypes: true }),
    );
    for (const entry of entries) {
      const path = inside + entry.name;
      if (!couldHoldData(entry.isDirectory() ? `${path}/` : path)) continue;
      if (entry.isDirectory() && level < MOST_FOLDER_LEVELS) list(`${path}/`, level + 1);
      else if (entry.isDirectory()) members.push({ path, open: () => refuseDepth(join(name, path)) });
      else if (isRegular(join(folder, path))) {
        whole.sizeBytes += statSync(join(folder, path)).size;
        members.push({ path, open: () => ({ ...openFileSource(join(folder, path), join(name, path)), whole }) });
      }
      refuseCrowd(name, members.length);
    }
  };
  list('', 1);
  return members;
}

function isRegular(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function refuseDepth(name: string): never {
  throw new UserError(`${name} lies deeper than the limit of ${MOST_FOLDER_LEVELS} folders. Name it by itself.`);
}
