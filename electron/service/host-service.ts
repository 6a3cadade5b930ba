import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import packageJson from '../../package.json' with { type: 'json' };
import { type hostCalls, LARGEST_SMALL_FILE_BYTES } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeOutput } from '../files/write-output.ts';
import { safeFileName } from '../host/file-handles.ts';
import type { Service, ServiceContext } from '../host/service.ts';

export function createHostService({ dataFolder, files, hooks }: ServiceContext): Service<typeof hostCalls> {
  return {
    describeHost: () => ({ version: packageJson.version, dataFolder }),
    chooseFiles: async (request = {}) => ((await hooks.chooseFiles?.(request)) ?? []).map((path) => files.give(path)),
    async readSmallFile(handle) {
      const { path, name } = files.source(handle);
      try {
        if ((await stat(path)).size <= LARGEST_SMALL_FILE_BYTES) return new Uint8Array(await readFile(path));
      } catch (error) {
        const cause = (error as NodeJS.ErrnoException).code;
        throw new UserError(`${name} cannot be read (${cause}). Check that it is a file that you may open.`);
      }
      throw new UserError(`${name} is too large. Choose another file.`);
    },
    chooseSaveTarget: async (name) => {
      if (!hooks.chooseSavePath) return files.reserve(name, 'target');
      const path = await hooks.chooseSavePath(safeFileName(name));
      return path === null ? null : files.allowTarget(path);
    },
    writeFile: (handle, bytes) => void writeOutput(files.target(handle), bytes),
    reserveFolder: (name) => files.reserveFolder(name),
    async openSavedReport(handle) {
      const path = files.target(handle);
      // The system would run a program as readily as it shows a document.
      if (!/\.(pdf|html?)$/i.test(path))
        throw new UserError(`Only a PDF or HTML report is opened, and this is ${basename(path)}.`);
      const problem = await hooks.openPath?.(path);
      if (problem) throw new UserError(`${path} is saved, but cannot be opened: ${problem}`);
    },
    releaseFiles: async (handles) => void (await Promise.all(handles.map((handle) => files.release(handle)))),
  };
}
