import { statSync } from 'node:fs';
import { resolve } from 'node:path';

/** The files on a command line, among the program, the app's folder and Chromium's switches. */
export function fileArguments(argv: string[], workingFolder: string): string[] {
  return argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .map((argument) => resolve(workingFolder, argument))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}
