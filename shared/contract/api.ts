import type { z } from 'zod';
import type { Profile } from '../compass/profile/profile.ts';
import type { ResultOf } from './call.ts';
import { catalogueCalls, type JobProgress, type SavedAnalysis } from './catalogue.ts';
import { type GivenFile, hostCalls, type MenuCommand } from './host.ts';
import type { PortEntry } from './link.ts';
import { type BaseMap, mapCalls } from './maps.ts';
import { preferencesCalls } from './preferences.ts';
import { type LiveEvent, type SessionState, sessionCalls } from './session.ts';

/** The one contract between the window and the main process. */
export const calls = { ...hostCalls, ...catalogueCalls, ...mapCalls, ...preferencesCalls, ...sessionCalls };
export type Calls = typeof calls;

export interface Events {
  menuCommand: MenuCommand;
  /** The operating system asked the app to open these. */
  filesOpened: GivenFile[];
  jobProgress: JobProgress;
  /** A recording was added, changed or deleted. */
  recordingsChanged: null;
  analysisSaved: SavedAnalysis;
  mapChanged: BaseMap | null;
  profiles: Profile[];
  preference: { key: string; value: unknown; by?: string };
  /** After every call that changes it, and four times a second while there is a source. */
  sessionState: SessionState;
  /** About 30 times a second while there is a source, also when nothing arrived. */
  live: LiveEvent;
  /** A port was plugged in or pulled out. */
  ports: PortEntry[];
}

export type EventName = keyof Events;

export type Api = { [Name in keyof Calls]: (...args: z.input<Calls[Name]['args']>) => Promise<ResultOf<Calls[Name]>> };

/** A failure is a value, because an error that crosses Electron's IPC loses its kind and has its message reworded. */
export type Reply = { ok: true; value: unknown } | { ok: false; message: string; userError: boolean };

export type EventListener = (name: EventName, payload: unknown) => void;
