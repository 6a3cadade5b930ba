import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The files and folders on a command line, among the program, the app's own folder and Chromium's switches. */
export function fileArguments(argv: string[], workingFolder: string, appFolder: string): string[] {
  return argv
    .slice(1)
    .filter((argument) => argument !== '' && !argument.startsWith('-'))
    .map((argument) => (argument.startsWith('file://') ? fileURLToPath(argument) : resolve(workingFolder, argument)))
    .filter((path) => path !== resolve(appFolder) && existsSync(path));
}
