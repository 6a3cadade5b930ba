import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { azimuth } from '../support/command.ts';
import {
  button,
  connectAt4800,
  expectAccessibleInBothThemes,
  fixAt,
  goTo,
  headingLine,
  keepSending,
  pairsInTable,
  region,
  startDemo,
  test,
} from './live-steps.ts';
import { expect } from './workstation.ts';

/** The texts that reach beyond their card or the window, or are clipped by their own box. */
function cutOff(page: Page): Promise<string[]> {
  return page.evaluate(() =>
    [...document.querySelectorAll<HTMLElement>('.frame :is(dt, dd, th, td, h2, strong, p, button, select, .badge)')]
      .filter((element) => element.checkVisibility() && !element.closest('.visually-hidden'))
      .filter((element) => {
        const [own, card] = [element, element.closest('.card') ?? document.body].map((each) =>
          each.getBoundingClientRect(),
        );
        const clipped = element.tagName !== 'SELECT' && element.scrollWidth > element.clientWidth + 1;
        return clipped || own.right > Math.min(card.right, innerWidth) + 1 || own.bottom > card.bottom + 1;
      })
      .map((element) => element.textContent),
  );
}

test('Live fits a small laptop and half of a screen, and counts the reversing that it leaves out', async ({ page }) => {
  await startDemo(page, 'Town drive', '1×');
  await button(page, 'Record').click();
  await page.getByLabel('Playback speed').selectOption('50');
  await page.keyboard.press('u');
  await expect(region(page, 'By speed')).toContainText(/\d+ reversing left out/);
  await page.getByLabel('Playback speed').selectOption('0.5');
  await expect(region(page, 'By speed')).toContainText(/RMS as installed: 1\d\.\d\d°/);
  await expect(region(page, 'Alerts')).toBeHidden();
  await expect(page.getByRole('img', { name: 'Sky plot of 8 satellites' }).locator('.sky-label')).toHaveCount(8);
  const overflowPx = () =>
    page
      .getByRole('main')
      .evaluate((main) => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]);
  for (const [width, height, scrolls] of [
    [1024, 600, false],
    [960, 1000, false],
    [640, 720, true],
  ] as const) {
    await page.setViewportSize({ width, height });
    await expect.poll(overflowPx).toEqual([0, scrolls ? expect.any(Number) : 0]);
    await expect.poll(() => cutOff(page)).toEqual([]);
  }
});

test('three ports: both compasses stand side by side, and the sky goes with its receiver', async ({ page, plug }) => {
  const [receiver, roof, boot] = [await plug('receiver'), await plug('roof'), await plug('boot')];
  for (const terminal of [receiver, roof, boot]) await connectAt4800(page, terminal);
  const fixes = keepSending(receiver, () => fixAt(Date.now()) + formatSentence('GPGSV,1,1,01,08,45,120,41'));
  keepSending(roof, (n) => formatSentence(`HCHDT,${88 + (n % 2) / 5},T`));
  keepSending(boot, (n) => formatSentence(`HCHDT,${n % 2 ? 97 : 95},T`));
  await goTo(page, 'Live');
  const rows = region(page, 'Heading sources').locator('tbody tr');
  await expect(rows).toHaveText([/boot.*−[56]\.\d°/, /roof.*\+1\.9°/]);
  await expect(page.getByTestId('position')).toHaveText('48.11730° N, 11.51667° E');
  await expect(page.getByTestId('utc')).toContainText(new Date().toISOString().slice(0, 7));
  await expectAccessibleInBothThemes(page);
  await button(page, /boot/).click();
  await expect(page.getByTestId('heading')).toHaveText(/^9[5-7]\.\d°$/);
  await button(page, /roof/).click();
  await expect(page.getByTestId('heading')).toHaveText(/^88\.\d°$/);

  await button(page, 'Sky').click();
  await expect(region(page, 'Satellites')).toContainText('G08');
  fixes.stop();
  await receiver.unplug();
  await expect(region(page, 'Satellites')).toContainText('No receiver is sending');
  await expect(page.getByTestId('position')).toHaveText('No position');
});

test('the console decodes, filters and sends, and a replay asks before it closes the port', async ({
  page,
  plug,
  workstation,
  scratch,
}) => {
  const device = await plug('device');
  const card = await connectAt4800(page, device);
  keepSending(device, () => fixAt(Date.now()) + headingLine(85));
  await button(card, 'Monitor').click();
  await expect(card.getByRole('row', { name: /RMC/ })).toContainText('latitude4807.0380');
  await card.getByLabel('Filter').fill('hdm');
  await expect(card.locator('tbody tr')).toHaveText([/HDM.*85/]);
  await card.getByLabel('Form of the command').selectOption('nmea');
  await card.getByLabel('Command', { exact: true }).fill('PMTK220,200');
  await page.keyboard.press('Enter');
  await expect.poll(() => String(device.received())).toBe('$PMTK220,200*2C\r\n');
  await card.getByLabel('Form of the command').selectOption('hex');
  await button(card, 'Send').click();
  await expect(card.getByRole('alert')).toBeVisible();
  await expectAccessibleInBothThemes(page);

  await button(page, 'Record').click();
  await goTo(page, 'Live');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(20);
  const copyPath = join(scratch, 'copy.azdb');
  await workstation.saveFile(copyPath, () => button(page, 'Save a copy of the recording so far').click());
  expect(JSON.parse(azimuth('analyze', copyPath, '--json').stdout).pairs).toBeGreaterThan(15);
  await button(page, 'Stop').click();
  await button(page, 'Stop and save').click();

  await goTo(page, 'Recordings');
  await button(page, /^Replay /).click();
  await expect(page.getByRole('dialog')).toContainText(device.path);
  await button(page, 'Stay connected').click();
  await expect(page.getByRole('banner')).toContainText('GNSS + compass');
  await button(page, /^Replay /).click();
  await button(page, 'Disconnect and start the replay').click();
  await expect(region(page, 'Playback')).toBeVisible();
});
