import { z } from 'zod';
import { call } from './call.ts';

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

export type ScreenCommand = 'connect' | 'live' | 'calibrate' | 'guided-test' | 'recordings' | 'explore';
export type MenuCommand = ScreenCommand | 'open' | 'open-folder' | 'record' | 'marker' | 'report' | 'theme';

export const hostCalls = {
  describeHost: call().gives<{ version: string; dataFolder: string }>(),
  /** The desktop's own dialog. A browser uploads instead. */
  chooseFiles: call(fileRequest.optional()).gives<GivenFile[]>(),
  readSmallFile: call(fileHandle).gives<Uint8Array>(),
  /** The desktop's own dialog, or a temporary file for a browser to download. Null when the user cancelled. */
  chooseSaveTarget: call(fileName).gives<string | null>(),
  writeFile: call(fileHandle, z.instanceof(Uint8Array)),
  /** A temporary folder, into which a browser uploads the files of one that was dropped. */
  reserveFolder: call(fileName).gives<string>(),
  /** Shows a report that was saved, on the desktop. A browser asks the server for it instead. */
  openSavedReport: call(fileHandle),
  /** Forgets the handles, and removes the temporary files behind them. The user's own files stay. */
  releaseFiles: call(z.array(fileHandle)),
};
