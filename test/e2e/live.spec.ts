import type { Page } from '@playwright/test';
import { countObjects } from '../support/page-memory.ts';
import {
  button,
  connect,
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

const ROLLOVER_MS = 1024 * 7 * 86_400_000;

async function tabTo(page: Page, name: string) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if (await button(page, name).evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`Tab does not reach ${name}`);
}

test('a drive can be recorded, marked and stopped by keyboard alone', async ({ page }) => {
  await tabTo(page, 'Start demo');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('banner')).toContainText('SIMULATED');
  await expect(page.getByTestId('heading')).toHaveText(/\d°$/);
  expect(
    await page
      .getByRole('main')
      .evaluate((main) => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]),
  ).toEqual([0, 0]);
  await page.keyboard.press('r');
  await expect(button(page, 'Stop')).toBeVisible();

  await page.keyboard.type('mmm');
  await expect(button(page, 'Notes on the markers (3)')).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.keyboard.press('n');
  await expect(page.getByLabel('Marker 3 at')).toBeFocused();
  await page.keyboard.type('truck 2 m away\n');
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.keyboard.press('n');
  await expect(page.getByLabel('Marker 3 at')).toHaveValue('truck 2 m away');
  await expect(page.getByLabel('Marker 2 at')).toHaveValue('');
  await page.keyboard.press('Escape');
  await page.keyboard.press('u');
  await expect(region(page, 'By speed')).toContainText('3.6 km/h');
  await page.keyboard.press('t');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

  await page.keyboard.press('p');
  await expect(page.getByText('Paused. The log goes on.')).toBeVisible();
  const picture = () =>
    region(page, 'Charts')
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const size = page.locator('.recording-status .small');
  await expect(size).not.toHaveText(await size.textContent());
  const paused = await picture();
  await expect(size).not.toHaveText(await size.textContent());
  expect(await picture()).toBe(paused);

  await page.keyboard.press('r');
  await expect(page.getByRole('dialog', { name: 'Stop recording?' })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.keyboard.press('r');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('banner')).toContainText('Not recording');
  await page.keyboard.press('4');
  await tabTo(page, 'Start the test');
  await page.keyboard.press('Enter');
  await tabTo(page, 'End the test now');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(region(page, 'Outcome')).toContainText('Cannot tell');
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Drop a marker');
});

test('Connect tells a missing port, garbage and silence apart, and takes a chosen heading field', async ({
  page,
  plug,
  scratch,
}) => {
  await page.getByLabel('Another port or address').fill(`${scratch}/absent`);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('absent');

  const [noisy, arduino] = [await plug('noisy'), await plug('arduino')];
  const noise = keepSending(noisy, () => '\xfe\x80\xf8\xe0'.repeat(20));
  keepSending(arduino, (n) => `t=${21 + (n % 2)} dir=123.4 volts=4.9 n=7\r\n`);
  const noisyCard = await connect(page, noisy);
  await noisyCard.getByLabel('Baud rate').selectOption('9600');
  await expect(noisyCard).toContainText('Unreadable');
  await button(noisyCard, 'Monitor').click();
  await button(noisyCard, 'Hex').click();
  await expect(noisyCard).toContainText('fe 80 f8 e0');
  noise.stop();

  const arduinoCard = await connect(page, arduino);
  await button(arduinoCard, /Field 2\s*123\.4/).click();
  await expect(noisyCard).toContainText('Silent');
  await expectAccessibleInBothThemes(page);
  await goTo(page, 'Live');
  await expect(page.getByTestId('heading')).toHaveText('123.4°');
  expect([noisy.received().length, arduino.received().length]).toEqual([0, 0]);
});

test('a date 1024 weeks early is corrected only when the user accepts the offer', async ({ page, plug }) => {
  const both = await plug('both');
  keepSending(both, () => headingLine(85) + fixAt(Date.now() - ROLLOVER_MS));
  await connect(page, both);
  await goTo(page, 'Live');
  await expect(region(page, 'Alerts')).toContainText('1024 weeks early');
  await expect(page.getByTestId('heading')).toHaveText('85.0°');
  await button(page, /^Correct to/).click();
  // Munich's declination is 4° to 5° east in these years.
  await expect(page.getByTestId('heading')).toHaveText(/^(89|90)\.\d°$/);
  await expect(page.getByText('weeks early')).toBeHidden();
});

test('a replay seeks, and a raw method says what it waits for', async ({ page }) => {
  await startDemo(page, 'Town drive, raw data', '0.5×');
  await button(page, 'Record').click();
  await page.getByLabel('Velocity').selectOption('doppler');
  await expect(region(page, 'Alerts')).toContainText(/waiting for ephemeris: \d of 4 satellites/);
  await page.getByLabel('Playback speed').selectOption('100');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(200);
  await button(page, 'Pause playback').click();
  await page.keyboard.press('r');
  await button(page, 'Stop and save').click();

  await goTo(page, 'Recordings');
  await button(page, /^Replay /).click();
  await page.getByLabel('Velocity').selectOption('receiver');
  await expect(page.getByTestId('speed')).toHaveText(/^0\.\d$/);
  await expect(page.getByRole('banner')).toContainText('SIMULATED');
  await expect(button(page, 'Record')).toBeDisabled();
  await page.getByRole('slider', { name: 'Position' }).fill('110');
  await expect(page.getByTestId('speed')).toHaveText(/^[34]\.\d$/);
  await expect(region(page, 'Playback')).toContainText(/1:5\d \/|2:\d\d \//);
  await button(page, 'End replay').click();
  await expect(page.getByRole('main')).toContainText('No device is connected');
});

test('200 view switches leave no chart behind', async ({ page }) => {
  await startDemo(page, 'Town drive', '1×');
  await expect(page.getByTestId('heading')).toHaveText(/\d°$/);
  const canvases = await countObjects(page, 'HTMLCanvasElement');
  const charted = await page.evaluate(async () => {
    let charts = 0;
    for (let i = 0; i < 200; i++) {
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key: '1232'[i % 4], bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve));
      charts += document.querySelectorAll('.chart-host').length;
    }
    return charts;
  });
  expect(charted).toBe(100);
  await expect.poll(() => countObjects(page, 'HTMLCanvasElement')).toBeLessThanOrEqual(canvases + 2);
});
