import { UserError } from '../../../shared/text/user-error.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { MOST_MEMBERS } from '../bytes/limits.ts';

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
