import { UserError } from '../../shared/text/user-error.ts';

/** By the start of an error's code, from SQLite or from the system. */
const CAUSES: [RegExp, string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full. Free some space or choose another disk.'],
  [/^(SQLITE_(BUSY|LOCKED)|EBUSY)/, 'another program is using it. Close it there, or choose another file.'],
  [/^(SQLITE_(READONLY|PERM)|EACCES|EPERM)/, 'permission is denied. Check the rights on the file and on its folder.'],
  [/^EROFS/, 'the disk is read-only. Choose another place.'],
  [/^(ENOENT|ENOTDIR)/, 'it or its folder does not exist. Check the path.'],
  [/^EISDIR/, 'it is a folder. Give a file name.'],
  [/^ENAMETOOLONG/, 'its name is too long. Choose a shorter one.'],
  [/^SQLITE_CANTOPEN/, 'it cannot be opened. Check the path, and the rights on the file and on its folder.'],
  [/^(SQLITE_IOERR|EIO)/, 'the disk reports an error. Check that it is attached and not full.'],
];

/** What is sound of such a file may still be salvaged. */
export class DamagedError extends UserError {}

export function errorCode(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '');
}

export function damagedError(path: string, detail: string): DamagedError {
  return new DamagedError(`${path} is damaged (${detail}), and was left untouched. Use a copy of it, or another file.`);
}

export function foreignError(path: string, noun: string): UserError {
  return new UserError(`${path} is not an Azimuth Workstation ${noun}, and was left untouched. Choose another file.`);
}

/** The same failure in words for the user, where we know its cause. */
export function explainStorageError(path: string, error: unknown): unknown {
  const code = errorCode(error);
  // This is how SQLite reports a sector that the disk cannot read.
  if (code === 'SQLITE_IOERR_CORRUPTFS') return damagedError(path, 'the disk cannot read all of it');
  const cause = CAUSES.find(([codes]) => codes.test(code))?.[1];
  if (cause) return new UserError(`Cannot use ${path}: ${cause}`, { cause: error });
  // Our queries are fixed, so even a missing table or unreadable JSON means damage.
  if (/^SQLITE_(CORRUPT|NOTADB|ERROR|TOOBIG|NOMEM|SCHEMA)/.test(code) || error instanceof SyntaxError) {
    return damagedError(path, (error as Error).message);
  }
  return error;
}

export function withStorageErrors<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw explainStorageError(path, error);
  }
}
