import type { z } from 'zod';
import type { EventName, Events } from '../../shared/contract/api.ts';
import type { Call, ResultOf } from '../../shared/contract/call.ts';
import type { FileRequest } from '../../shared/contract/host.ts';
import type { Secrets } from '../links/remembered-devices.ts';
import type { PreferenceStore } from '../storage/preference-store.ts';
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
  secrets?: Secrets;
  /** A line for bug reports. */
  log?(message: string): void;
}

export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;

export interface ServiceContext {
  dataFolder: string;
  emit: Emit;
  files: FileHandles;
  hooks: HostHooks;
  store: PreferenceStore;
}

type Outcome<Result> = [Result] extends [undefined] ? void | Promise<void> : Result | Promise<Result>;

/** The main-process side of one area of the contract. Its handlers get arguments that have been checked. */
export type Service<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (...args: z.output<Calls[Name]['args']>) => Outcome<ResultOf<Calls[Name]>>;
} & { close?(): void | Promise<void> };
