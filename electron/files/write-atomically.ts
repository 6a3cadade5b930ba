import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';

export type Chunks = Iterable<string | Uint8Array>;

const REMEDIES: Record<string, string> = {
  ENOENT: 'its folder does not exist. Create the folder or choose another.',
  ENOTDIR: 'a part of its path is not a folder. Choose another place.',
  EISDIR: 'it is a folder. Give a file name.',
  EACCES: 'permission is denied. Choose a folder that you may write to.',
  EPERM: 'it is open in another program, or protected. Close it there or choose another name.',
  EBUSY: 'it is open in another program. Close it there or choose another name.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space or choose another disk.',
  EDQUOT: 'your disk quota is used up. Free some space or choose another disk.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
};

/**
 * Writes beside `path` and renames, so that the file is either complete or as it was before.
 * A generator is written as it yields, and may throw to cancel. What the user named goes through `writeOutput`.
 */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Chunks,
  beforeReplacing?: (target: string, draft: string) => void,
): void {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  const existing = explained(path, () => statSync(path, { throwIfNoEntry: false }));
  // A rename would replace a device or a pipe, such as /dev/stdout, with a plain file.
  if (existing && !existing.isFile()) {
    writeChunks(path, path, chunks, () => {});
    return;
  }
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.azimuth-${randomUUID()}.part`);
  try {
    writeChunks(path, draft, chunks, fsyncSync, existing?.mode);
    if (existing) explained(path, () => beforeReplacing?.(target, draft));
    explained(path, () => renameSync(draft, target));
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

function writeChunks(name: string, path: string, chunks: Chunks, finish: (file: number) => void, mode?: number): void {
  const file = explained(name, () => openSync(path, 'w', mode));
  try {
    for (const chunk of chunks) explained(name, () => writeFileSync(file, chunk));
    explained(name, () => finish(file));
  } finally {
    closeSync(file);
  }
}

export function explained<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UserError(`Cannot write ${path}: ${REMEDIES[code] ?? message}`, { cause: error });
  }
}
