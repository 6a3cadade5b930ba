import { z } from 'zod';

/** The window never sees a path. It names a file that the user gave it, or chose to save to, by a random handle. */
const fileHandle = z.uuid();
export const fileName = z.string().min(1).max(1000);

export interface GivenFile {
  handle: string;
  name: string;
  sizeBytes: number;
}

export type MenuCommand =
  | 'open'
  | 'record'
  | 'marker'
  | 'report'
  | 'connect'
  | 'live'
  | 'calibrate'
  | 'guided-test'
  | 'recordings'
  | 'explore'
  | 'theme';

export const hostCalls = {
  describeHost: z.tuple([]),
  /** The desktop's own dialog. A browser uploads instead. */
  chooseFiles: z.tuple([]),
  /** The desktop's own dialog, or a temporary file for a browser to download. */
  chooseSaveTarget: z.tuple([fileName]),
  writeFile: z.tuple([fileHandle, z.instanceof(Uint8Array)]),
  /** A temporary folder, into which a browser uploads the files of one that was dropped. */
  reserveFolder: z.tuple([fileName]),
  /** Shows a report that was saved, on the desktop. A browser asks the server for it instead. */
  openSavedReport: z.tuple([fileHandle]),
  /** Forgets the handles, and removes the temporary files behind them. The user's own files stay. */
  releaseFiles: z.tuple([z.array(fileHandle)]),
};

export interface HostResults {
  describeHost: { version: string; dataFolder: string };
  chooseFiles: GivenFile[];
  /** Null when the user cancelled. */
  chooseSaveTarget: string | null;
  writeFile: undefined;
  reserveFolder: string;
  openSavedReport: undefined;
  releaseFiles: undefined;
}

export interface HostEvents {
  menuCommand: MenuCommand;
  /** The operating system asked the app to open these. */
  filesOpened: GivenFile[];
}
