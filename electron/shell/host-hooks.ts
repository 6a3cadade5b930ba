import { extname, join } from 'node:path';
import {
  app,
  type BrowserWindow,
  dialog,
  type OpenDialogOptions,
  powerSaveBlocker,
  safeStorage,
  shell,
} from 'electron';
import { attempt } from '../files/attempt.ts';
import type { HostHooks } from '../host/service.ts';

/** Only on macOS can one dialog offer both files and folders. */
const DIALOG_PROPERTIES: Record<string, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory'],
};

function withKeyStore(use: () => string): string | null {
  // Without a keyring, Linux would encrypt with a password that is in Chromium's source.
  const isKeyless =
    process.platform === 'linux' && ['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend());
  return attempt(() => (!isKeyless && safeStorage.isEncryptionAvailable() ? use() : null)) ?? null;
}

export function desktopHooks(windowOf: () => BrowserWindow, log: (message: string) => void): HostHooks {
  let blocker: number | undefined;
  return {
    log,
    async chooseFiles({ pick = 'files', extensions }) {
      // A filter matches by case on Linux, and WMM.COF comes in both.
      const inBothCases = extensions?.flatMap((each) => [each.toLowerCase(), each.toUpperCase()]) ?? [];
      const filters = extensions && [
        { name: extensions.join(', '), extensions: inBothCases },
        { name: 'All files', extensions: ['*'] },
      ];
      return (await dialog.showOpenDialog(windowOf(), { properties: DIALOG_PROPERTIES[pick], filters })).filePaths;
    },
    async chooseSavePath(suggestedName) {
      const extension = extname(suggestedName).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(windowOf(), {
        defaultPath: join(app.getPath('documents'), suggestedName),
        filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? null : filePath;
    },
    openPath: (path) => shell.openPath(path),
    secrets: {
      encrypt: (text) => withKeyStore(() => safeStorage.encryptString(text).toString('base64')),
      decrypt: (sealed) => withKeyStore(() => safeStorage.decryptString(Buffer.from(sealed, 'base64'))),
    },
    keepAwake(awake) {
      if (blocker !== undefined) powerSaveBlocker.stop(blocker);
      // The display too: the engineer reads it without touching the laptop.
      blocker = awake ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
    },
  };
}
