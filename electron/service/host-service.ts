import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import packageJson from '../../package.json' with { type: 'json' };
import type { HostResults, hostCalls } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/user-error.ts';
import { safeFileName } from './file-handles.ts';
import type { Service, ServiceContext } from './service.ts';

export function createHostService({
  dataFolder,
  files,
  hooks,
}: ServiceContext): Service<typeof hostCalls, HostResults> {
  return {
    handlers: {
      describeHost: () => ({ version: packageJson.version, dataFolder }),
      chooseFiles: async () => ((await hooks.chooseFiles?.()) ?? []).map((path) => files.give(path)),
      chooseSaveTarget: async (name) => {
        if (!hooks.chooseSavePath) return files.reserve(name, 'target');
        const path = await hooks.chooseSavePath(safeFileName(name));
        return path === null ? null : files.allowTarget(path);
      },
      writeFile: async (handle, bytes) => {
        const path = files.target(handle);
        const partial = `${path}.${randomUUID()}.part`;
        try {
          await writeFile(partial, bytes, { flush: true });
          await rename(partial, path);
        } catch (error) {
          await rm(partial, { force: true });
          throw new UserError(`Cannot write ${path}: ${(error as Error).message}. Choose another folder.`);
        }
      },
      releaseFiles: async (handles) => {
        await Promise.all(handles.map((handle) => files.release(handle)));
      },
    },
  };
}
