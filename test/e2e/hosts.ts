import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron, type Browser, expect, type Page } from '@playwright/test';
import { startServe } from '../support/serve.ts';

const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const VIEWPORT = { width: 1280, height: 720 };

/** What differs between the browser and the desktop app, so that one scenario runs on both. */
export interface Host {
  page: Page;
  /** Answers the file dialog that `ask` opens. */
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
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return existsSync(binary) ? binary : undefined;
}

export async function openOnDesktop(dataFolder: string, watch: (page: Page) => void): Promise<Host> {
  const app = await _electron.launch({
    executablePath: findElectron(),
    args: [PACKAGE_FOLDER, `--user-data-dir=${dataFolder}-window`],
    env: { ...process.env, AZIMUTH_DATA: dataFolder },
  });
  const page = await app.firstWindow();
  watch(page);
  await page.setViewportSize(VIEWPORT);
  return {
    page,
    async chooseFiles(paths, ask) {
      await app.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      }, paths);
      await ask();
    },
    async saveFile(path, ask) {
      await app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path);
      await ask();
      await expect.poll(() => existsSync(path)).toBe(true);
      return readFileSync(path);
    },
    async stop(signal) {
      // Quitting would ask first while a recording runs.
      const closed = app.waitForEvent('close');
      app.process().kill(signal ?? 'SIGKILL');
      await closed;
    },
  };
}
