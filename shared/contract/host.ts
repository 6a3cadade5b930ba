import { z } from 'zod';

/** The window never sees a path. It names a file that the user gave it, or chose to save to, by a random handle. */
const fileHandle = z.uuid();
export const fileName = z.string().min(1).max(1000);

/** What a file dialog offers. With nothing set: several files of any kind, since logs are recognised by their content. */
const fileRequest = z.object({
  pick: z.enum(['file', 'files', 'folder']).optional(),
  /** Without the dot. */
  extensions: z.array(z.string().regex(/^\w+$/)).optional(),
});
export type FileRequest = z.infer<typeof fileRequest>;

/** The most that the window reads by itself: settings, a magnetic model or a logo. */
export const LARGEST_SMALL_FILE_BYTES = 20e6;

export interface GivenFile {
  handle: string;
  name: string;
  sizeBytes: number;
}

export type MenuCommand =
  | 'open'
  | 'open-folder'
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
  chooseFiles: z.tuple([fileRequest.optional()]),
  readSmallFile: z.tuple([fileHandle]),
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
  readSmallFile: Uint8Array;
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
