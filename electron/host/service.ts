import type { z } from 'zod';
import type { EventName, Events } from '../../shared/contract/api.ts';
import type { FileRequest } from '../../shared/contract/host.ts';
import type { FileHandles } from './file-handles.ts';

/** What only the desktop can do. `azimuth serve` leaves the dialogs out. */
export interface HostHooks {
  /** The paths that the user chose; none when cancelled. */
  chooseFiles?(request: FileRequest): Promise<string[]>;
  /** Null when cancelled. */
  chooseSavePath?(suggestedName: string): Promise<string | null>;
  /** In the program that the system has for it. Gives why not, or nothing. */
  openPath?(path: string): Promise<string>;
  /** Blocks idle sleep while true. */
  keepAwake?(awake: boolean): void;
  /** The system's key store. Null where it has none that keeps a secret, and for what it did not seal. */
  secrets?: { encrypt(text: string): string | null; decrypt(sealed: string): string | null };
  /** A line for bug reports. */
  log?(message: string): void;
}

export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;

export interface ServiceContext {
  dataFolder: string;
  emit: Emit;
  files: FileHandles;
  hooks: HostHooks;
}

type CallSchemas = Record<string, z.ZodType<unknown[]>>;

type Outcome<Result> = [Result] extends [undefined] ? void | Promise<void> : Result | Promise<Result>;

export type Handlers<Calls extends CallSchemas, Results extends Record<keyof Calls, unknown>> = {
  [Name in keyof Calls]: (...args: z.output<Calls[Name]>) => Outcome<Results[Name]>;
};

/** The main-process side of one area of the contract. Its handlers get arguments that have been checked. */
export interface Service<Calls extends CallSchemas, Results extends Record<keyof Calls, unknown>> {
  handlers: Handlers<Calls, Results>;
  close?(): void | Promise<void>;
}
