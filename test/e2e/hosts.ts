import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron, type Browser, type ElectronApplication, expect, type Page } from '@playwright/test';
import { findProgram, missing } from '../support/prerequisites.ts';
import { OFFLINE_FLAGS, startServe } from '../support/serve.ts';

export const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const VIEWPORT = { width: 1280, height: 720 };

/** What differs between the browser and the desktop app, so that one scenario runs on both. */
export interface Host {
  page: Page;
  /** The main process, on the desktop. */
  app?: ElectronApplication;
  /** Answers the file dialog that `ask` opens, with files or one folder. */
  chooseFiles(paths: string[], ask: () => Promise<unknown>): Promise<void>;
  /** Saves the file that `ask` offers at `path`, and gives its bytes. */
  saveFile(path: string, ask: () => Promise<unknown>): Promise<Buffer>;
  /** Ends the main process: cleanly, or with SIGKILL as a crash would. */
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export async function openInBrowser(browser: Browser, dataFolder: string, watch: (page: Page) => void): Promise<Host> {
  const context = await browser.newContext({ viewport: VIEWPORT });
  const page = await context.newPage();
  const server = await startServe(dataFolder);
  watch(page);
  await page.goto(server.url);
  return {
    page,
    async chooseFiles(paths, ask) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), ask()]);
      await chooser.setFiles(paths);
    },
    async saveFile(path, ask) {
      const [download] = await Promise.all([page.waitForEvent('download'), ask()]);
      await download.saveAs(path);
      return readFileSync(path);
    },
    async stop(signal) {
      await context.close();
      await server.stop(signal);
    },
  };
}

/** Importing `electron` would download the binary, so this only looks for one that is already there. */
export function findElectron(): string | undefined {
  const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return join(override, name);
  if (existsSync(join(folder, 'dist', name))) return join(folder, 'dist', name);
  return missing('the Electron binary is not installed. Run npx install-electron, or set ELECTRON_OVERRIDE_DIST_PATH.');
}

/** Where Linux has no display, this process gets one of its own, with its own focus and clipboard. */
async function provideDisplay(): Promise<void> {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return;
  const args = ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn(findProgram('Xvfb', 'xvfb') ?? 'Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  process.once('exit', () => server.kill());
  process.env.DISPLAY = `:${String(await once(server.stdout, 'data')).trim()}`;
  server.unref();
  server.stdout.unref();
}

/** The arguments and environment that start the app on a data folder. Two starts on one folder are one instance. */
export async function desktopLaunch(dataFolder: string, appFolder: string[] = [PACKAGE_FOLDER]) {
  await provideDisplay();
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return {
    args: [...appFolder, `--user-data-dir=${dataFolder}-window`, ...asRoot, ...OFFLINE_FLAGS],
    env: { ...process.env, AZIMUTH_DATA: dataFolder },
  };
}

export async function openOnDesktop(
  dataFolder: string,
  watch: (page: Page) => void,
  paths: string[] = [],
): Promise<Host> {
  const { args, env } = await desktopLaunch(dataFolder);
  const app = await _electron.launch({ executablePath: findElectron(), args: [...args, ...paths], env });
  const child = app.process();
  const exited = once(child, 'exit');
  const page = await app.firstWindow();
  watch(page);
  await page.setViewportSize(VIEWPORT);
  return {
    page,
    app,
    async chooseFiles(paths, ask) {
      const isFolder = statSync(paths[0]).isDirectory();
      // As the system's dialog would, it gives a folder only when one is asked for.
      const asked = await app.evaluateHandle(
        ({ dialog }, { filePaths, isFolder }) => ({
          done: new Promise((resolve) => {
            dialog.showOpenDialog = async (_window, { properties }) => {
              resolve(properties.includes('openDirectory') === isFolder);
              return { canceled: false, filePaths };
            };
          }),
        }),
        { filePaths: paths, isFolder },
      );
      await ask();
      expect(await asked.evaluate(({ done }) => done), 'the dialog offers what is chosen').toBe(true);
    },
    async saveFile(path, ask) {
      rmSync(path, { force: true });
      await app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path);
      await ask();
      await expect.poll(() => existsSync(path)).toBe(true);
      return readFileSync(path);
    },
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await exited;
    },
  };
}
