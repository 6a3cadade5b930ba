import { statSync } from 'node:fs';
import { BUILT_IN_TESTS, type TestDefinition, testFromJson } from '../../shared/analysis/types/test-definition.ts';
import { LONGEST_COEFFICIENT_FILE, readCoefficients } from '../../shared/compass/declination/coefficients.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { INLINE, readJsonText } from './json-file.ts';

/** Far above any profile or test, so that a log named by mistake is refused unread. */
const LARGEST_FILE_BYTES = 1 << 20;

/** Undefined when there is no such file. `noun` says what it should be. */
export function readSmallFile(path: string, noun: string, largestBytes = LARGEST_FILE_BYTES): string | undefined {
  if (path.startsWith(INLINE)) return readJsonText(path);
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile()) return undefined;
  if (file.size > largestBytes) throw new UserError(`${path} is too large to be a ${noun}.`);
  return readJsonText(path);
}

/** From a JSON file if there is one of that name, else a built-in one. */
export function loadTest(fileOrName: string): TestDefinition {
  const text = readSmallFile(fileOrName, 'test definition');
  if (text !== undefined) return testFromJson(text, fileOrName);
  const builtIn = Object.entries(BUILT_IN_TESTS).find(([key, { name }]) => [key, name].includes(fileOrName));
  if (builtIn) return builtIn[1];
  const known = Object.keys(BUILT_IN_TESTS).join(', ');
  throw new UserError(`${fileOrName} is neither a file nor a built-in test. Built in are: ${known}.`);
}

export function loadMagneticModel(path: string): string {
  const text = readSmallFile(path, 'World Magnetic Model', LONGEST_COEFFICIENT_FILE);
  if (text === undefined) throw new UserError(`${path} is not a file. Give the WMM.COF that NOAA publishes.`);
  readCoefficients(text, path);
  return text;
}
