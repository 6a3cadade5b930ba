import type { z } from 'zod';
import { type CatalogueEvents, type CatalogueResults, catalogueCalls } from './catalogue.ts';
import { type HostEvents, type HostResults, hostCalls } from './host.ts';
import { type MapEvents, type MapResults, mapCalls } from './maps.ts';
import { type PreferencesEvents, type PreferencesResults, preferencesCalls } from './preferences.ts';
import { type SessionEvents, type SessionResults, sessionCalls } from './session.ts';

/** The one contract between the window and the main process: the arguments of each call, checked on arrival. */
export const calls = {
  ...hostCalls,
  ...catalogueCalls,
  ...mapCalls,
  ...preferencesCalls,
  ...sessionCalls,
};

export interface Results extends HostResults, CatalogueResults, MapResults, PreferencesResults, SessionResults {}

export interface Events extends HostEvents, CatalogueEvents, MapEvents, PreferencesEvents, SessionEvents {}

export type CallName = keyof typeof calls;
export type EventName = keyof Events;

export type Api = { [Name in CallName]: (...args: z.input<(typeof calls)[Name]>) => Promise<Results[Name]> };

/** A failure is a value, because an error that crosses Electron's IPC loses its kind and has its message reworded. */
export type Reply = { ok: true; value: unknown } | { ok: false; message: string; userError: boolean };

export type EventListener = (name: EventName, payload: unknown) => void;
