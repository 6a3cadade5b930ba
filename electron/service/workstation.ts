import { randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync } from 'node:fs';
import type { EventListener } from '../../shared/contract/api.ts';
import type { GivenFile } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { FileHandles } from '../host/file-handles.ts';
import type { Emit, HostHooks, ServiceContext } from '../host/service.ts';
import { PreferenceStore } from '../storage/preference-store.ts';
import { createCatalogueService } from './catalogue-service.ts';
import { createGateway, type Gateway } from './gateway.ts';
import { createHostService } from './host-service.ts';
import { createMapService } from './map-service.ts';
import { createPreferencesService } from './preferences-service.ts';
import { createSessionService, type SessionService } from './session-service.ts';

/** Everything behind the window. The Electron shell and `azimuth serve` each put a transport in front of it. */
export interface Workstation {
  call: Gateway;
  /** Returns the function that unsubscribes. */
  subscribe(listener: EventListener): () => void;
  emit: Emit;
  files: FileHandles;
  giveFiles(paths: string[]): GivenFile[];
  isRecording(): boolean;
  /** To be called when the computer wakes from sleep. */
  resume(): void;
  /** Ends any recording cleanly. */
  close(): Promise<void>;
}

export function createWorkstation({ dataFolder, hooks = {} }: { dataFolder: string; hooks?: HostHooks }): Workstation {
  prepareDataFolder(dataFolder);
  const listeners = new Set<EventListener>();
  const emit: Emit = (name, payload) => {
    for (const listener of listeners) listener(name, payload);
  };
  const files = new FileHandles();
  const context: ServiceContext = { dataFolder, emit, files, hooks };

  const host = createHostService(context);
  const store = new PreferenceStore(dataFolder);
  const preferences = createPreferencesService(context, store);
  const session: SessionService = createSessionService(context, {
    store,
    openRecording: async (id) => catalogue.handlers.openRecording(randomUUID(), id, null),
  });
  const catalogue = createCatalogueService(context, { store, recordingId: session.recordingId });
  const maps = createMapService(context);
  // In the order of closing: the recording first, the stores that it uses last.
  const services = [session, catalogue, maps, host, preferences];
  const handlers = {
    ...host.handlers,
    ...catalogue.handlers,
    ...maps.handlers,
    ...preferences.handlers,
    ...session.handlers,
  };

  return {
    call: createGateway(handlers, hooks),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    emit,
    files,
    giveFiles: (paths) => paths.map((path) => files.give(path)),
    isRecording: () => session.recordingId() !== null,
    resume: session.resume,
    async close() {
      try {
        for (const service of services) await service.close?.();
      } finally {
        files.close();
      }
    },
  };
}

function prepareDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code;
    throw new UserError(
      `Cannot keep recordings in ${folder} (${cause}). Set AZIMUTH_DATA to a folder that you can write to.`,
    );
  }
}
