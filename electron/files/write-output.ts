import { existsSync, realpathSync, renameSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';
import { haveSameBytes, holdsDeviceData, isPartOfDatabase } from './existing-file.ts';
import { type Chunks, explained, writeAtomically } from './write-atomically.ts';

/**
 * Writes a file that the user named, and gives the warnings. A recording is never replaced. A device's log is renamed
 * and kept beside the new file. Anything that can be made again is replaced.
 */
export function writeOutput(path: string, content: string | Uint8Array | Chunks): string[] {
  refuseToReplaceRecording(path);
  const warnings: string[] = [];
  writeAtomically(path, content, (target, draft) => {
    if (!holdsDeviceData(target) || haveSameBytes(target, draft)) return;
    warnings.push(`${path} held a device's log, which has been kept as ${keepAside(target)}.`);
  });
  return warnings;
}

export function refuseToReplaceRecording(path: string): void {
  if (!explained(path, () => isPartOfDatabase(path))) return;
  throw new UserError(
    `${path} belongs to a recording or another database, and writing there would destroy it. Choose another name.`,
  );
}

/** Renames `drive.nmea` to `drive.old.nmea`, or `drive.old-2.nmea` if that is taken, and gives the new path. */
export function keepAside(path: string): string {
  const [, stem, endings] = /^(\.?[^.]*)(.*)$/s.exec(basename(path)) ?? [];
  const kept = unusedPath(join(dirname(path), `${stem}.old`), endings);
  renameSync(path, kept);
  return kept;
}

/** With `-2`, `-3` and so on before the ending, where a file has the name. */
export function unusedPath(stem: string, ending: string): string {
  let path = stem + ending;
  for (let copy = 2; existsSync(path); copy++) path = `${stem}-${copy}${ending}`;
  return path;
}

/** Throws if `path` is one of the inputs under any name or link, or holds data in a folder that is one. */
export function refuseToReplaceInput(path: string, inputPaths: string[]): void {
  const target = explained(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
  if (!target?.isFile()) return;
  for (const inputPath of inputPaths.filter((each) => existsSync(each))) {
    const input = statSync(inputPath, { bigint: true });
    const isInput = input.isDirectory()
      ? realpathSync(path).startsWith(join(realpathSync(inputPath), '/')) && !/\.(pdf|html?)$/i.test(path)
      : input.dev === target.dev && input.ino === target.ino;
    if (isInput) throw new UserError(`${path} is an input, and writing there would destroy it. Choose another name.`);
  }
}
