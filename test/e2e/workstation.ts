import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { type Browser, test as base, expect, type Page } from '@playwright/test';
import { findChromium, launchChromium } from '../support/serve.ts';
import { findElectron, type Host, openInBrowser, openOnDesktop } from './hosts.ts';

export { expect };

export interface Workstation extends Omit<Host, 'stop'> {
  dataFolder: string;
  /** Console errors and uncaught exceptions so far. Any that are left when the test ends fail it. */
  errors: string[];
  /** Stops the main process, starts it again on the same data folder, and gives the new page. */
  restart(signal?: NodeJS.Signals, desktopArguments?: string[]): Promise<Page>;
}

interface Fixtures {
  host: 'browser' | 'desktop';
  /** An empty folder that is removed when the test ends. */
  scratch: string;
  workstation: Workstation;
}

/** `page` is the workstation at its first launch, in Chromium or in the desktop app, by project. */
export const test = base.extend<Fixtures, { sharedBrowser: () => Promise<Browser> }>({
  host: ['browser', { option: true }],

  sharedBrowser: [
    async ({ playwright: _ }, use) => {
      let launched: Promise<Browser> | undefined;
      await use(() => (launched ??= launchChromium()));
      await (await launched)?.close();
    },
    { scope: 'worker' },
  ],

  scratch: async ({ playwright: _ }, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'azimuth-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  workstation: async ({ host, scratch, sharedBrowser }, use, testInfo) => {
    if (host === 'desktop') test.skip(!findElectron(), 'The Electron binary is not installed: npx install-electron');
    else test.skip(!findChromium(), 'Chromium is not on PATH, and AZIMUTH_CHROMIUM is not set.');
    const dataFolder = join(scratch, 'data');
    const errors: string[] = [];
    const watch = (page: Page) => {
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    };
    const open = async (paths?: string[]) =>
      host === 'desktop'
        ? openOnDesktop(dataFolder, watch, paths)
        : openInBrowser(await sharedBrowser(), dataFolder, watch);

    let current = await open();
    await use({
      dataFolder,
      errors,
      get page() {
        return current.page;
      },
      get app() {
        return current.app;
      },
      chooseFiles: (paths, ask) => current.chooseFiles(paths, ask),
      saveFile: (path, ask) => current.saveFile(path, ask),
      async restart(signal, desktopArguments) {
        await current.stop(signal);
        current = await open(desktopArguments);
        return current.page;
      },
    });
    if (testInfo.status !== 'passed')
      await current.page.screenshot({ path: testInfo.outputPath('end.png') }).catch(() => {});
    const unexpected = [...errors];
    await current.stop();
    expect(unexpected, 'console errors').toEqual([]);
  },

  page: ({ workstation }, use) => use(workstation.page),
});

/** Drags real files from outside the window and drops them on it. */
export async function dropFiles(page: Page, files: string[]): Promise<void> {
  await page.getByRole('main').waitFor();
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 400,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await session.detach();
}

export async function expectAccessible(page: Page): Promise<void> {
  // Legacy mode needs no second page, which Electron cannot open.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`)),
  ).toEqual([]);
}
