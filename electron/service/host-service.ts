import packageJson from '../../package.json' with { type: 'json' };
import type { HostResults, hostCalls } from '../../shared/contract/host.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import { safeFileName } from '../host/file-handles.ts';
import type { Service, ServiceContext } from '../host/service.ts';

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
      writeFile: (handle, bytes) => writeAtomically(files.target(handle), bytes),
      releaseFiles: async (handles) => {
        await Promise.all(handles.map((handle) => files.release(handle)));
      },
    },
  };
}
