import type { z } from 'zod';
import type { ResultOf } from './call.ts';
import { type CatalogueEvents, catalogueCalls } from './catalogue.ts';
import { type HostEvents, hostCalls } from './host.ts';
import { type MapEvents, mapCalls } from './maps.ts';
import { type PreferencesEvents, preferencesCalls } from './preferences.ts';
import { type SessionEvents, sessionCalls } from './session.ts';

/** The one contract between the window and the main process. */
export const calls = { ...hostCalls, ...catalogueCalls, ...mapCalls, ...preferencesCalls, ...sessionCalls };
export type Calls = typeof calls;

export interface Events extends HostEvents, CatalogueEvents, MapEvents, PreferencesEvents, SessionEvents {}

export type EventName = keyof Events;

export type Api = { [Name in keyof Calls]: (...args: z.input<Calls[Name]['args']>) => Promise<ResultOf<Calls[Name]>> };

/** A failure is a value, because an error that crosses Electron's IPC loses its kind and has its message reworded. */
export type Reply = { ok: true; value: unknown } | { ok: false; message: string; userError: boolean };

export type EventListener = (name: EventName, payload: unknown) => void;
