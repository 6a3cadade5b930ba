import type { EventListener, Reply } from './api.ts';
import type { GivenFile } from './host.ts';

/** What the desktop's preload script puts at `window.azimuthBridge`. `LocalFile` is the DOM's `File`. */
export interface AzimuthBridge<LocalFile = unknown> {
  /** A recording's long columns are left out, to be fetched one by one. Both processes then copy at the same time. */
  call(name: string, args: unknown[]): Promise<Reply | { value: unknown; columnIds: number[] }>;
  column(id: number): Promise<Float64Array>;
  /** Called once for each load of the page, when it is ready for events. */
  onEvent(listener: EventListener): void;
  /** Turns files that were dropped on the window into handles. */
  giveFiles(files: LocalFile[]): Promise<GivenFile[]>;
}
