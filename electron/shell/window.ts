import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  app,
  BrowserWindow,
  dialog,
  type IpcMainEvent,
  type IpcMainInvokeEvent,
  ipcMain,
  powerMonitor,
  protocol,
  screen,
  session,
} from 'electron';
import { z } from 'zod';
import { ColumnSender } from '../../shared/contract/column-channel.ts';
import { CONTENT_POLICY } from '../../shared/contract/content-policy.ts';
import { onStopRequest } from '../desktop/stop-requests.ts';
import { LEAST_SIZE, rememberWindow, restoreWindow } from '../desktop/window-state.ts';
import { readPageFiles } from '../serve/page-files.ts';
import type { Workstation } from '../service/workstation.ts';
import { CHANNELS } from './channels.ts';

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

  /** Each load of the page has its own, so that what an earlier one asked for is not kept. */
  let unfetched = new Map<unknown, Float64Array>();
  let nextId = 0;
  handle(CHANNELS.call, async (name, args) => {
    const own = unfetched;
    const reply = await workstation.call(name, args);
    if (name !== 'openRecording') return reply;
    const { value, added } = new ColumnSender().pack(reply, (column) => column);
    const columnIds = [...added.values()].map((column) => {
      own.set(nextId, column);
      return nextId++;
    });
    return { value, columnIds };
  });
  handle(CHANNELS.column, (id) => {
    const column = unfetched.get(id);
    unfetched.delete(id);
    return column;
  });
  webContents.on('did-navigate', () => {
    unfetched = new Map();
  });
  handle(CHANNELS.giveFiles, (paths) => workstation.giveFiles(z.array(z.string()).parse(paths)));
  ipcMain.on(CHANNELS.listening, (event) => isOurPage(event) && onListening());
  workstation.subscribe((name, payload) => {
    if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(CHANNELS.event, name, payload);
  });
}

const STOP_AND_QUIT = 1;

/** Asks before a recording is ended by closing or quitting, and closes the recording before the app goes. */
export function guardQuitting(window: BrowserWindow, workstation: Workstation, log: (message: string) => void): void {
  let stage: 'running' | 'asking' | 'agreed' = 'running';

  // Quitting closes the window first, so this one guard serves both.
  window.on('close', async (event) => {
    if (stage === 'agreed' || !workstation.isRecording()) return;
    event.preventDefault();
    if (stage === 'asking') return;
    stage = 'asking';
    // Not the synchronous dialog, which would hold up the ports for as long as it is open.
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'A drive is being recorded.',
      detail: 'Quitting ends the recording. What has been recorded is kept.',
      buttons: ['Keep Recording', 'Stop and Quit'],
      defaultId: 0,
      cancelId: 0,
    });
    stage = response === STOP_AND_QUIT ? 'agreed' : 'running';
    if (stage === 'agreed') app.quit();
  });

  let isClosing = false;
  const closeAndExit = (event?: { preventDefault(): void }): void => {
    event?.preventDefault();
    if (isClosing) return;
    isClosing = true;
    workstation
      .close()
      .catch((error) => log(`While quitting: ${error}`))
      .finally(() => app.exit());
  };
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', closeAndExit);

  // When the system ends the session, nobody is there to be asked. Windows then sends no quit event, and may end the
  // process as soon as `session-end` returns, so a recording is closed while the question before it is held up.
  window.on('query-session-end', (event) => workstation.isRecording() && closeAndExit(event));
  window.on('session-end', () => closeAndExit());
  powerMonitor.on('shutdown', closeAndExit);
  onStopRequest('electron', () => closeAndExit());
}

const SCHEME = 'azimuth';
const PAGE_ORIGIN = `${SCHEME}://app`;

/** Must run before the app is ready. The page gets an origin of its own, since `file:` may read the disk. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePage(): void {
  const files = readPageFiles(join(app.getAppPath(), 'out', 'renderer'));
  protocol.handle(SCHEME, (request) => {
    const file = files.get(new URL(request.url).pathname);
    if (!file) return new Response(null, { status: 404 });
    const headers = { 'Content-Type': file.type, 'Content-Security-Policy': CONTENT_POLICY };
    return new Response(new Uint8Array(file.bytes), { headers });
  });
}

/** The page may copy text. It gets no other permission, no other page and no network. */
export function confinePage(): void {
  const isGranted = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isGranted(permission)));
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isGranted(permission));
  // The spell checker would download its dictionaries.
  session.defaultSession.setSpellCheckerEnabled(false);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}
