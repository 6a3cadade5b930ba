// Makes the README's picture from the simulated town drive. After npm run build: node scripts/screenshot.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Page } from '@playwright/test';
import { launchChromium, startServe } from '../test/support/serve.ts';

/** Just after a corner, and before the drive reverses. */
const POSITION_S = 432;

async function playedTo(page: Page, positionS: number): Promise<void> {
  const bar = page.getByRole('progressbar', { name: 'Position' });
  while (Number(await bar.getAttribute('value')) < positionS) await page.waitForTimeout(50);
}

const dataFolder = mkdtempSync(join(tmpdir(), 'azimuth-screenshot-'));
const [server, browser] = [await startServe(dataFolder), await launchChromium()];
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: 'dark' });
  await page.goto(server.url);
  await page.getByLabel('Speed', { exact: true }).selectOption('20');
  await page.getByRole('button', { name: 'Start demo' }).click();
  await page.getByRole('button', { name: 'Record', exact: true }).click();
  await playedTo(page, POSITION_S);
  await page.getByLabel('Playback speed').selectOption('1');
  await page.mouse.move(0, 0);
  await playedTo(page, POSITION_S + 8);
  await page.screenshot({ path: fileURLToPath(new URL('../docs/live.png', import.meta.url)) });
} finally {
  await browser.close();
  await server.stop();
  rmSync(dataFolder, { recursive: true });
}
