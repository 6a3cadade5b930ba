import { randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync } from 'node:fs';
import type { EventListener, Reply } from '../../shared/contract/api.ts';
import type { GivenFile } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { FileHandles } from '../host/file-handles.ts';
import type { Emit, HostHooks, ServiceContext } from '../host/service.ts';
import { Session } from '../session/session.ts';
import { PreferenceStore } from '../storage/preference-store.ts';
import { createCatalogueService } from './catalogue-service.ts';
import { answer } from './gateway.ts';
import { createHostService } from './host-service.ts';
import { createMapService } from './map-service.ts';
import { createPreferencesService } from './preferences-service.ts';
import { createSessionService } from './session-service.ts';

/** Everything behind the window. The Electron shell and `azimuth serve` each put a transport in front of it. */
export interface Workstation {
  call(name: unknown, args: unknown): Promise<Reply>;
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
  const context: ServiceContext = { dataFolder, emit, files, hooks, store: new PreferenceStore(dataFolder) };

  const session = new Session(context);
  const catalogue = createCatalogueService(context, () => session.recording.id);
  const live = createSessionService(context, session, async (id) => catalogue.openRecording(randomUUID(), id, null));
  const [maps, preferences] = [createMapService(context), createPreferencesService(context)];
  const all = { ...createHostService(context), ...catalogue, ...maps, ...preferences, ...live };

  return {
    call: (name, args) => answer(all, hooks, name, args),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    emit,
    files,
    giveFiles: (paths) => paths.map((path) => files.give(path)),
    isRecording: () => session.recording.id !== null,
    resume: () => session.devices?.reopenAll(),
    async close() {
      try {
        // The recording first, the stores that it uses last.
        for (const service of [live, catalogue, maps, preferences]) await service.close?.();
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
