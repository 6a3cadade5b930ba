// Makes the pictures of the README and docs/guides/field-test.md from the demo. After npm run build: node scripts/screenshot.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Locator, Page } from '@playwright/test';
import { launchChromium, startServe } from '../test/support/serve.ts';

const PATIENCE_MS = 180_000;
/** Of the town drive: just after a corner, and before it reverses. */
const AFTER_CORNER_S = 432;
/** Of the test with a short rest: the first leg has its time, and the second is asked for. */
const FIRST_LEG_DONE_S = 660;
const SMALL_WINDOW = { width: 1024, height: 600 };

const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true });
const region = (page: Page, name: string | RegExp): Locator => page.getByRole('region', { name });

async function save(subject: Page | Locator, name: string): Promise<void> {
  await subject.screenshot({ path: fileURLToPath(new URL(`../docs/${name}.png`, import.meta.url)) });
}

async function playTo(page: Page, positionS: number, speed: string): Promise<void> {
  await page.getByLabel('Playback speed').selectOption(speed);
  await page.mouse.move(0, 0);
  const bar = page.getByRole('progressbar', { name: 'Position' });
  while (Number(await bar.getAttribute('value')) < positionS) await page.waitForTimeout(50);
}

async function startDemo(page: Page, label: string): Promise<void> {
  await page.getByRole('link', { name: 'Connect', exact: true }).click();
  await page.getByLabel('Demo', { exact: true }).selectOption({ label });
  await button(page, 'Start demo').click();
  await region(page, 'Playback').waitFor();
}

async function live(page: Page): Promise<void> {
  await startDemo(page, 'Town drive');
  await button(page, 'Record').click();
  await playTo(page, AFTER_CORNER_S, '20');
  await playTo(page, AFTER_CORNER_S + 8, '1');
  await save(page, 'live');
  await button(page, 'Stop').click();
  await button(page, 'Stop and save').click();
}

async function portConsole(page: Page): Promise<void> {
  await page.getByRole('link', { name: 'Connect', exact: true }).click();
  const card = page.locator('.card.link').first();
  await button(page, 'Monitor').first().click();
  await card.getByLabel('Filter').fill('UBX');
  await card.locator('tbody tr').first().waitFor();
  await save(card, 'console');
}

async function guidedTest(page: Page): Promise<void> {
  await startDemo(page, 'Paper’s test, short rest');
  await page.getByRole('link', { name: 'Guided test' }).click();
  await button(page, 'Start the test').click();
  await playTo(page, FIRST_LEG_DONE_S, '50');
  await page.getByLabel('Playback speed').selectOption('1');
  await page.getByRole('heading', { name: 'Hold 10 m/s' }).waitFor();
  await page.waitForTimeout(5000);
  await save(page.locator('.guided-columns'), 'guided-test');
  await page.getByLabel('Playback speed').selectOption('50');
  await region(page, 'Outcome').getByText('Pass', { exact: true }).waitFor();
  await page.keyboard.press('Escape');
  await save(page.getByRole('main'), 'test-result');
}

const dataFolder = mkdtempSync(join(tmpdir(), 'azimuth-screenshot-'));
const [server, browser] = [await startServe(dataFolder), await launchChromium()];
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: 'dark' });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(server.url);
  await live(page);
  await page.setViewportSize(SMALL_WINDOW);
  await page.emulateMedia({ colorScheme: 'light' });
  await portConsole(page);
  await guidedTest(page);
} finally {
  await browser.close();
  await server.stop();
  rmSync(dataFolder, { recursive: true });
}
