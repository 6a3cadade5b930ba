import { type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent, ipcMain } from 'electron';
import { z } from 'zod';
import type { Workstation } from '../service/workstation.ts';
import { CHANNELS } from './channels.ts';
import { PAGE_ORIGIN } from './page.ts';

/** Connects the window to the workstation. `onListening` runs after each load, once the page takes events. */
export function bridgeWindow(window: BrowserWindow, workstation: Workstation, onListening: () => void): void {
  const { webContents } = window;
  const isOurPage = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === webContents && senderFrame?.parent === null && senderFrame.url.startsWith(`${PAGE_ORIGIN}/`);
  const handle = (channel: string, answer: (...args: unknown[]) => unknown): void =>
    ipcMain.handle(channel, (event, ...args) => {
      if (!isOurPage(event)) throw new Error('Only the workstation page may call the main process.');
      return answer(...args);
    });

  handle(CHANNELS.call, (name, args) => workstation.call(name, args));
  handle(CHANNELS.giveFiles, (paths) => workstation.giveFiles(z.array(z.string()).parse(paths)));
  ipcMain.on(CHANNELS.listening, (event) => isOurPage(event) && onListening());
  workstation.subscribe((name, payload) => {
    if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(CHANNELS.event, name, payload);
  });
}
