import { extname, join } from 'node:path';
import { app, type BrowserWindow, dialog, powerSaveBlocker, shell } from 'electron';
import type { HostHooks } from '../host/service.ts';

export function desktopHooks(windowOf: () => BrowserWindow, log: (message: string) => void): HostHooks {
  let blocker: number | undefined;
  return {
    log,
    async chooseFiles() {
      // No filters: files are recognised by their content.
      const { filePaths } = await dialog.showOpenDialog(windowOf(), { properties: ['openFile', 'multiSelections'] });
      return filePaths;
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
    keepAwake(awake) {
      if (blocker !== undefined) powerSaveBlocker.stop(blocker);
      // The display too: the engineer reads it without touching the laptop.
      blocker = awake ? powerSaveBlocker.start('prevent-display-sleep') : undefined;
    },
  };
}
