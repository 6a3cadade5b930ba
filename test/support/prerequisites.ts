import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

/** With AZIMUTH_REQUIRE_ALL set, a missing prerequisite fails the run instead of skipping its tests. */
export function missing(advice: string): undefined {
  if (process.env.AZIMUTH_REQUIRE_ALL) throw new Error(advice);
  process.stderr.write(`Skipping tests: ${advice}\n`);
  return undefined;
}

/** The path of a program on PATH, or undefined after saying how to get it. Use with `describe.skipIf`. */
export function findProgram(name: string, debianPackage = name): string | undefined {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
  return found ?? missing(`${name} is not on PATH. Install it, for example with: apt-get install ${debianPackage}`);
}

/** The folder of real recordings, or undefined after saying how to name it. Use with `describe.skipIf`. */
export function findCorpus(): string | undefined {
  const folder = process.env.AZIMUTH_CORPUS;
  if (folder && existsSync(folder)) return resolve(folder);
  return missing('the real recordings are not available. Set AZIMUTH_CORPUS to their folder.');
}
