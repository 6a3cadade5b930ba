import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createWorkstation } from '../../electron/service/workstation.ts';
import { until } from './recording-run.ts';
import { scratchFolder } from './scratch.ts';

/** The main process without a window, for the calling test. `api` passes through the gateway, as a window's does. */
export function openWorkstation(dataFolder = scratchFolder(), hooks = {}) {
  const workstation = createWorkstation({ dataFolder, hooks });
  onTestFinished(() => workstation.close());
  const call = async (name, args) => {
    const reply = await workstation.call(name, args);
    if (reply.ok) return reply.value;
    throw new Error(`${reply.userError ? '' : 'Not a UserError: '}${reply.message}`);
  };
  const api = new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          call(name, args),
    },
  );
  const live = [];
  workstation.subscribe((name, payload) => name === 'live' && live.push(payload));
  const state = async () => (await api.sessionSnapshot()).state;
  return {
    workstation,
    dataFolder,
    api,
    live,
    state,
    stateWhen: (condition) => until(() => state().then((now) => condition(now) && now)),
    pathOf: (id: string) => join(dataFolder, 'recordings', `${id}.azdb`),
  };
}
