import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { SCENARIOS } from '../../shared/simulation/scenarios.ts';
import { azimuth, azimuthJson } from '../support/command.ts';
import { pdfPages } from '../support/pdf.ts';
import { playUntil, recordingPaths, startPausedDemo, step, type } from './demo-steps.ts';
import { button, connectAt4800, fixAt, goTo, keepSending, pairsInTable, region, test } from './live-steps.ts';
import { expect, type Workstation } from './workstation.ts';

async function endTest(page: Page) {
  await button(page, 'End the test now').click();
  await button(page, 'Stop and save').click();
}

async function exportedProfile(workstation: Workstation, scratch: string) {
  const ask = () => button(workstation.page, 'Export').click();
  return JSON.parse(String(await workstation.saveFile(join(scratch, 'profile.json'), ask)));
}

async function measure(page: Page, name: string, untilS: number) {
  await step(page, name).click();
  await button(page, /^(Start measuring|Measure again)$/).click();
  await playUntil(page, untilS, '50');
  await button(page, 'Finish').click();
}

const trueHeading = (deg: number) => formatSentence(`HCHDT,${deg.toFixed(1)},T`);

test('a test that is ended a little early cannot tell, in the banner, the card, Recordings and the report', async ({
  page,
  workstation,
  scratch,
}) => {
  await startPausedDemo(page, 'Paper’s test, short rest');
  await goTo(page, 'Guided test');
  await button(page, 'Start the test').click();
  await playUntil(page, 1350, '200');
  await playUntil(page, 1600, '20');
  await expect(region(page, 'Progress')).toContainText(/20 m\/s1:[345]\d of 2:00/);
  await endTest(page);
  await expect(region(page, 'Outcome')).toContainText(/^Cannot tell.*20 m\/s has 1:[345]\d of its 2:00/);
  await expect(region(page, 'Outcome')).toContainText('Less data than planned.');
  await expect(page.getByRole('main')).not.toContainText(/PASS|driven as planned/);
  await goTo(page, 'Recordings');
  await expect(page.getByRole('table')).toContainText(/cannot tell/i);
  const pdf = join(scratch, 'report.pdf');
  expect(azimuth('report', recordingPaths(workstation)[0], '-o', pdf).status).toBe(0);
  const report = pdfPages(readFileSync(pdf)).join('');
  expect(report).toMatch(/cannot tell/i);
  expect(report).not.toMatch(/\bPASS\b|driven as planned/);
});

test('driving from before a test does not count, and its verdict is stored from any screen', async ({ page }) => {
  await startPausedDemo(page, 'Paper’s test, short rest');
  await button(page, 'Record').click();
  await playUntil(page, 950, '200');
  await goTo(page, 'Guided test');
  await button(page, 'Start the test').click();
  await expect(region(page, 'Progress')).toBeVisible();
  await playUntil(page, 1300, '50');
  await goTo(page, 'Recordings');
  await button(page, 'Stop').click();
  await button(page, 'Stop and save').click();
  await expect(page.getByRole('row', { name: /Ten-minute check/ })).toContainText(/cannot tell/i);
  await goTo(page, 'Guided test');
  await expect(region(page, 'Outcome')).toContainText(/^Cannot tell.*the rest has 0:00/);
});

test('no test, export or import starts beside a refused field', async ({ page, workstation, scratch }) => {
  await startPausedDemo(page, 'Town drive');
  await goTo(page, 'Guided test');
  const limit = page.getByLabel('Largest RMS as installed');
  await type(limit, '0.2 deg');
  for (const action of ['Start the test', 'Export']) {
    await button(page, action).click();
    await expect(limit).toBeFocused();
  }
  await expect(button(page, 'Record')).toBeVisible();
  await type(limit, '0.2');
  await button(page, 'Start the test').click();
  await endTest(page);

  await goTo(page, 'Recordings');
  const logs = [join(scratch, 'gnss.nmea'), join(scratch, 'compass.nmea')];
  writeFileSync(logs[0], fixAt(1e12) + fixAt(1e12 + 1000));
  writeFileSync(logs[1], trueHeading(1) + trueHeading(2));
  await workstation.chooseFiles(logs, () => button(page, 'Open files…').click());
  const offset = page.getByLabel('Add to the compass’s times');
  await type(offset, '3 s');
  await button(page.getByRole('dialog'), 'Import').click();
  await expect(offset).toBeFocused();
  await offset.fill('1763590170,25');
  await offset.blur();
  await expect(offset).toHaveValue('1763590170.25');
  expect(await offset.evaluate((field) => field.scrollWidth - field.clientWidth)).toBe(0);
  expect(recordingPaths(workstation)).toHaveLength(1);
});

test('a test that wants a better fix says so, and does not say that it counts', async ({ page }) => {
  await startPausedDemo(page, 'Paper’s test, short rest');
  await playUntil(page, 320, '200');
  await goTo(page, 'Guided test');
  await type(page.getByLabel('Rest first, parked'), '0');
  await page.getByText('What is compared').click();
  await page.getByLabel('Least fix').selectOption({ label: 'RTK fixed' });
  const why = 'The fix is “Single”, and the test’s least fix is “RTK fixed”';
  await expect(region(page, 'Before you start')).toContainText(why);
  await button(page, 'Start the test').click();
  await playUntil(page, 600, '50');
  await expect(region(page, 'What to do now')).toContainText(new RegExp(`Not counting.*${why}`));
  await endTest(page);
  await expect(page.getByRole('main')).toContainText(/Cannot tell.*fix quality/);
  await expect(page.getByRole('main')).not.toContainText('clock');
});

test('a profile keeps its heading through a change of declination and of name', async ({
  page,
  workstation,
  scratch,
}) => {
  await startPausedDemo(page, 'Town drive');
  await playUntil(page, 80, '50');
  await goTo(page, 'Calibrate');
  await button(page, 'New').click();
  await type(page.getByLabel('Name'), 'Van');
  await type(page.getByLabel('Typed declination'), '-11');
  await measure(page, 'Bias and lag', 400);
  await button(page, 'Save to profile').click();
  await expect(button(page, 'Saved')).toBeVisible();
  await step(page, 'Declination').click();
  const heading = region(page, 'Declination').locator('.before-after strong');
  const rightDeg = await heading.textContent();
  const typed = await exportedProfile(workstation, scratch);

  await button(page, 'Edit').click();
  await type(page.getByLabel('Name'), 'Lorry');
  await expect(page.getByRole('banner')).toContainText('Profile: Lorry');
  await expect(region(page, 'Declination')).toContainText('Applied11.00° west');
  await expect(heading).toHaveText(rightDeg);

  await button(page, 'Use the model').click();
  await button(page, 'Same site').click();
  await expect(step(page, 'Declination')).toContainText('From the model');
  await expect(region(page, 'Declination')).toContainText(/Applied1[34]\.\d\d° west/);
  await expect(heading).toHaveText(rightDeg);
  const modelled = await exportedProfile(workstation, scratch);
  expect([typed.declinationDeg, modelled.declinationDeg]).toEqual([-11, null]);
  expect(modelled.biasDeg).toBeCloseTo(SCENARIOS.town.biasDeg, 0);
});

test('a step saves only a sound sigma, and asks before it drops what another measured', async ({
  page,
  workstation,
  scratch,
}) => {
  const path = join(scratch, 'field.json');
  writeFileSync(path, JSON.stringify({ version: 1, name: 'Van', heading: 'field' }));
  await startPausedDemo(page, 'Town drive');
  await goTo(page, 'Calibrate');
  await workstation.chooseFiles([path], () => button(page, 'Import').click());
  await measure(page, 'Stationary sigma', 3);
  await expect(region(page, 'Stationary sigma')).toContainText('it takes a minute at rest');
  await expect(button(page, 'Save to profile')).toBeDisabled();

  await step(page, 'Circles').click();
  await button(page, 'Start measuring').click();
  await measure(page, 'Bias and lag', 400);
  await button(page, 'Save to profile').click();
  await expect(button(page, 'Saved')).toBeVisible();
  const whole = await exportedProfile(workstation, scratch);
  expect(whole.iron).not.toBeNull();
  expect(Math.abs(whole.sigmaMagDeg - SCENARIOS.town.sigmaMagDeg)).toBeLessThan(0.05);

  await step(page, 'Circles').click();
  await button(page, 'Finish').click();
  await button(page, 'Save to profile').click();
  await expect(page.getByRole('dialog')).toContainText(/drops the profile’s bias.* lag/);
  await button(page, 'Do not save').click();
  expect(await exportedProfile(workstation, scratch)).toEqual(whole);
  await button(page, 'Save to profile').click();
  await button(page, 'Drop and save').click();
  await step(page, 'Bias and lag').click();
  await expect(button(page, 'Save to profile')).toBeEnabled();

  writeFileSync(path, JSON.stringify({ version: 1, name: 'Misspelt', bias: 3 }));
  await workstation.chooseFiles([path], () => button(page, 'Import').click());
  await expect(page.getByRole('alert')).toContainText(/field\.json is not a calibration profile.*bias/);
});

test('what was put away with “Save and record anew” stays away, and the charts keep their room', async ({
  page,
  plug,
}) => {
  const [receiver, compass] = [await plug('receiver'), await plug('compass')];
  for (const terminal of [receiver, compass]) await connectAt4800(page, terminal);
  let [courseDeg, isFrozen] = [0, true];
  keepSending(receiver, (n) => {
    courseDeg = n % 360;
    return fixAt(Date.now(), courseDeg);
  });
  keepSending(compass, (n) => trueHeading(isFrozen ? 40 : courseDeg + (n % 3) / 2));
  await page.setViewportSize({ width: 1024, height: 600 });
  await button(page, 'Record').click();
  await goTo(page, 'Live');
  await expect(region(page, 'Alerts')).toContainText(/frozen/i, { timeout: 90_000 });
  const { height } = await region(page, 'Charts').locator('canvas').boundingBox();
  expect(height).toBeGreaterThan(200);
  expect(await page.getByRole('main').evaluate((main) => main.scrollHeight - main.clientHeight)).toBe(0);

  const faultyPairs = await pairsInTable(page);
  isFrozen = false;
  const anewMs = Date.now();
  await button(page, 'Save and record anew').click();
  await expect(region(page, 'Alerts')).toBeHidden();
  const stop = () =>
    button(page, 'Stop')
      .click()
      .then(() => button(page, 'Stop and save').click());
  const reload = () => page.reload();
  for (const act of [reload, () => page.getByLabel('Velocity').selectOption('receiver'), stop, reload]) {
    await act();
    await expect.poll(() => pairsInTable(page)).toBeGreaterThan(0);
    expect(await pairsInTable(page)).toBeLessThan((Date.now() - anewMs) / 100 + faultyPairs / 4);
    await expect(region(page, 'Alerts')).toBeHidden();
  }
});

test('a running test keeps its compass through a dropout, a new name and a disconnection', async ({
  page,
  plug,
  workstation,
}) => {
  const [receiver, roof, boot] = [await plug('receiver'), await plug('roof'), await plug('boot')];
  for (const terminal of [receiver, roof, boot]) await connectAt4800(page, terminal);
  let roofIsSilent = false;
  keepSending(receiver, () => fixAt(Date.now()));
  keepSending(roof, (n) => (roofIsSilent ? '' : trueHeading(88 + (n % 2) / 5)));
  await goTo(page, 'Live');
  await expect(page.getByTestId('heading')).toHaveText(/^88/);
  keepSending(boot, (n) => trueHeading(95 + (n % 2)));
  const rows = region(page, 'Heading sources').locator('tbody tr');
  await expect(rows).toHaveCount(2);
  await goTo(page, 'Guided test');
  await button(page, 'Start the test').click();
  await goTo(page, 'Live');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(10);

  roofIsSilent = true;
  await page.waitForTimeout(5000);
  await expect(page.getByTestId('heading')).not.toHaveText(/^9/);
  roofIsSilent = false;
  await goTo(page, 'Connect');
  await type(region(page, roof.path).getByLabel('Name'), 'Mast');
  await goTo(page, 'Live');
  await expect(rows).toHaveText([/boot/, /Mast/]);
  await expect(page.getByTestId('heading')).toHaveText(/^88/);

  await goTo(page, 'Connect');
  await button(region(page, /Mast|roof/), /^Disconnect/).click();
  await goTo(page, 'Live');
  await expect(page.getByTestId('heading')).toHaveText(/^9[56]/);
  await goTo(page, 'Guided test');
  await expect(region(page, 'What to do now')).toContainText(/No heading.*The test is of .*Mast/);
  await endTest(page);
  await expect(region(page, 'Outcome')).toContainText(/^Cannot tell/);
  expect(azimuthJson('analyze', recordingPaths(workstation)[0]).source).toContain('Mast');
});

test('no screen stays in m/s under mph', async ({ page }) => {
  const expectNoMetres = async () =>
    expect((await page.locator('.frame').textContent()).match(/.{0,60}m\/s/g)).toBeNull();
  await startPausedDemo(page, 'Paper’s test, short rest');
  await page.keyboard.press('u');
  await page.keyboard.press('u');
  await goTo(page, 'Guided test');
  await expect(region(page, 'Plan')).toContainText('mph');
  await expectNoMetres();
  await button(page, 'Start the test').click();
  await playUntil(page, 500, '200');
  await expect(region(page, 'By speed')).toContainText('RMS as installed');
  for (const screen of ['Guided test', 'Connect', 'Calibrate', 'Live']) {
    await goTo(page, screen);
    await expectNoMetres();
  }
  await button(page, 'What Live compares').click();
  await expectNoMetres();
  await page.keyboard.press('Escape');
  await goTo(page, 'Guided test');
  await endTest(page);
  await expect(region(page, 'Outcome')).toContainText('mph');
  await expectNoMetres();
  await button(page, 'Explore and report').click();
  await expect(page.getByRole('tabpanel')).toContainText('mph');
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await expectNoMetres();
  }
});

test('a doubted calibration says so in Calibrate and in Live', async ({ page, workstation, scratch }) => {
  const path = join(scratch, 'boat.json');
  const doubts = [{ cause: 'leeway', message: 'Leeway fits as well.', remedy: 'Sail again in a calm.' }];
  writeFileSync(path, JSON.stringify({ version: 1, name: 'Boat', biasDeg: 4, doubts }));
  await startPausedDemo(page, 'Town drive');
  await playUntil(page, 2, '5');
  await goTo(page, 'Calibrate');
  await workstation.chooseFiles([path], () => button(page, 'Import').click());
  await expect(region(page, 'Profile')).toContainText('Leeway fits as well.');
  await goTo(page, 'Live');
  await expect(page.getByRole('banner')).toContainText('Profile: Boat, applied, in doubt');
  await expect(region(page, 'Alerts')).toContainText('Sail again in a calm.');
});
