import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, BrowserWindow, screen } from 'electron';
import { LEAST_SIZE, rememberWindow, restoreWindow } from '../desktop/window-state.ts';
import { PAGE_ORIGIN } from './page.ts';

/** A page that dies as it loads must not be reloaded in a tight loop beside the recorder. */
const RELOAD_DELAY_MS = 1000;
const LONGEST_HIDDEN_MS = 3000;

export function openWindow(log: (message: string) => void): BrowserWindow {
  const statePath = join(app.getPath('userData'), 'window.json');
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const { maximized, ...bounds } = restoreWindow(statePath, screens);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: LEAST_SIZE.width,
    minHeight: LEAST_SIZE.height,
    show: false,
    icon: join(app.getAppPath(), 'build', 'icon.png'),
    webPreferences: {
      preload: join(app.getAppPath(), 'out', 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // The guided test must go on counting and sounding behind another window.
      backgroundThrottling: false,
    },
  });
  // On Wayland a hidden window may never become ready to show (electron#48859).
  void Promise.race([
    once(window, 'ready-to-show'),
    once(window.webContents, 'did-finish-load'),
    sleep(LONGEST_HIDDEN_MS),
  ]).then(() => {
    if (window.isDestroyed()) return;
    if (maximized) window.maximize();
    window.show();
  });
  window.on('close', () => {
    try {
      rememberWindow(statePath, { ...window.getNormalBounds(), maximized: window.isMaximized() });
    } catch (error) {
      log(String(error));
    }
  });
  window.webContents.on('console-message', ({ level, message }) => level === 'error' && log(`window: ${message}`));
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The window's process ended (${reason}). Any recording goes on.`);
    setTimeout(() => window.isDestroyed() || window.reload(), RELOAD_DELAY_MS);
  });
  window.loadURL(`${PAGE_ORIGIN}/`).catch((error) => log(`The window did not load: ${error}`));
  return window;
}
