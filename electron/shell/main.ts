import { join } from 'node:path';
import { app, type BrowserWindow, dialog, powerMonitor } from 'electron';
import { fileArguments } from '../desktop/file-arguments.ts';
import { appendToLog } from '../desktop/log-file.ts';
import { defaultDataFolder } from '../service/data-folder.ts';
import { createWorkstation } from '../service/workstation.ts';
import { desktopHooks } from './host-hooks.ts';
import { installMenu } from './menu.ts';
import { bridgeWindow, confinePage, declarePageScheme, guardQuitting, openWindow, servePage } from './window.ts';

const dataFolder = defaultDataFolder();
const logPath = join(dataFolder, 'azimuth.log');
const log = (message: string): void => appendToLog(logPath, message);
/** Files that the system asks us to open wait here until the page listens. */
const waitingPaths = fileArguments(process.argv, process.cwd(), app.getAppPath());
let openWaitingPaths = (): void => {};

function start(): void {
  servePage();
  confinePage();
  const workstation = createWorkstation({ dataFolder, hooks: desktopHooks(() => window, log) });
  log(`Started ${app.getVersion()} with Electron ${process.versions.electron} on ${process.platform} ${process.arch}`);
  const window: BrowserWindow = openWindow(log);
  bridgeWindow(window, workstation, () => {
    openWaitingPaths = (): void => {
      if (waitingPaths.length > 0) workstation.emit('filesOpened', workstation.giveFiles(waitingPaths.splice(0)));
    };
    openWaitingPaths();
  });
  installMenu((command) => workstation.emit('menuCommand', command), { logPath, dataFolder });
  guardQuitting(window, workstation, log);
  powerMonitor.on('resume', () => workstation.resume());
  app.on('second-instance', (_event, argv, workingFolder) => {
    if (window.isMinimized()) window.restore();
    window.show();
    waitingPaths.push(...fileArguments(argv, workingFolder, app.getAppPath()));
    openWaitingPaths();
  });
}

function refuseToStart(error: Error): void {
  log(error.stack ?? error.message);
  dialog.showErrorBox('Azimuth Workstation cannot start', error.message);
  app.exit(1);
}

if (app.requestSingleInstanceLock()) {
  // Electron's own handler shows a dialog that blocks this thread, and with it the recording.
  process.on('uncaughtException', (error) => log(error.stack ?? error.message));
  // No app.enableSandbox(): it would strip the --no-sandbox that an AppImage needs where AppArmor blocks the sandbox.
  declarePageScheme();
  app.on('open-file', (event, path) => {
    event.preventDefault();
    waitingPaths.push(path);
    openWaitingPaths();
  });
  // No top-level await: the app becomes ready only after this module has finished loading.
  app.whenReady().then(start).catch(refuseToStart);
} else app.quit();
