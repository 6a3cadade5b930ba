import {
  button,
  expectAccessibleInBothThemes,
  exportedBytes,
  goTo,
  headingLine,
  keepSending,
  pairsInTable,
  recordTwoDevices,
  region,
  startDemo,
  test,
} from './live-steps.ts';
import { expect } from './workstation.ts';

test('a reload, a stall of 5 s and a closed page leave the log whole', async ({ page, plug, workstation }) => {
  const { terminals, senders } = await recordTwoDevices(page, plug);
  const pairs = await pairsInTable(page);
  await page.reload();
  await expect(page.getByTestId('azimuth')).toHaveText('90.0°');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThanOrEqual(pairs);

  await page.evaluate(() => {
    for (const endMs = performance.now() + 5000; performance.now() < endMs; );
  });
  const address = page.url();
  await page.goto('about:blank');
  const linesWhenClosed = senders[0].lines.length;
  await expect.poll(() => senders[0].lines.length).toBeGreaterThan(linesWhenClosed + 10);
  await page.goto(address);
  await expect(page.getByRole('banner')).toContainText('Recording');

  for (const sender of senders) sender.stop();
  const sent = senders.map(({ lines }) => lines.join(''));
  expect(await exportedBytes(workstation, terminals, sent)).toEqual(sent);
});

test('an unplugged compass shows its gap, while the receiver goes on', async ({ page, plug }) => {
  const { terminals, senders } = await recordTwoDevices(page, plug);
  senders[1].stop();
  await terminals[1].unplug();
  await expect(page.getByRole('banner')).toContainText('Unplugged');
  await expect(region(page, 'Alerts')).toContainText('Compass:');
  await expect(page.getByTestId('heading')).toHaveText('–');
  await expect(page.getByTestId('difference')).toHaveText('–');
  await expect(page.getByTestId('azimuth')).toHaveText('90.0°');
  await expectAccessibleInBothThemes(page);
  await goTo(page, 'Connect');
  await expect(page.getByRole('listitem').filter({ hasText: terminals[1].path })).toContainText('Unplugged');
  await goTo(page, 'Live');

  keepSending(await plug('compass'), () => headingLine(80));
  await expect(region(page, 'Alerts')).toContainText('Compass is back after a gap of');
  await expect(page.getByTestId('heading')).toHaveText(/^8\d\.\d°$/);
});

test('after a kill, the next start says that it recovered the recording', async ({ page, plug, workstation }) => {
  await recordTwoDevices(page, plug);
  const restarted = await workstation.restart('SIGKILL');
  await expect(region(restarted, 'Warnings')).toContainText(/recovered/i);
  await button(region(restarted, 'Warnings'), 'Dismiss').click();
  await expect(region(restarted, 'Warnings')).toBeHidden();
});

test('a reload, and a visit to another method, keep the view and the table so far', async ({ page }) => {
  await startDemo(page, 'Town drive', '1×');
  await button(page, 'Record').click();
  await page.getByLabel('Playback speed').selectOption('20');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(200);
  await button(page, 'Pause playback').click();
  await expect(button(page, 'Play')).toBeVisible();
  await page.getByLabel('Span').selectOption('300');
  await page.getByLabel('Velocity').selectOption('doppler');
  await expect(region(page, 'Alerts')).toContainText('Doppler: the receiver sends no raw measurements');
  await expect.poll(() => pairsInTable(page)).toBe(0);
  await page.getByLabel('Velocity').selectOption('filter');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(200);
  const table = await region(page, 'By speed').textContent();
  await page.reload();
  await expect(page.getByLabel('Span')).toHaveValue('300');
  await expect(page.getByLabel('Velocity')).toHaveValue('filter');
  await expect(region(page, 'By speed')).toHaveText(table);
});
