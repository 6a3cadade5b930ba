import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCENARIOS } from '../../shared/simulation/scenarios.ts';
import { playUntil, startPausedDemo, step } from './demo-steps.ts';
import { button, expectAccessibleInBothThemes, goTo, region, startDemo, test } from './live-steps.ts';
import { expect } from './workstation.ts';

test('from first launch through calibration and a guided test to the result', async ({
  page,
  workstation,
  scratch,
}) => {
  await page.addInitScript(() => {
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (...args) {
      sessionStorage.notesPlayed = Number(sessionStorage.notesPlayed ?? 0) + 1;
      start.apply(this, args);
    };
  });
  for (const screen of ['Connect', 'Live', 'Calibrate', 'Guided test']) {
    await goTo(page, screen);
    await expectAccessibleInBothThemes(page);
  }

  await test.step('calibrate on the town drive', async () => {
    await startPausedDemo(page, 'Town drive');
    await goTo(page, 'Calibrate');
    await step(page, 'Stationary sigma').click();
    await page.getByLabel('Duration').selectOption('60');
    await button(page, 'Start measuring').click();
    await playUntil(page, 70, '20');
    await button(page, 'Save to profile').click();
    await page.getByLabel('Name').fill('Van <b>roof</b>');
    await expectAccessibleInBothThemes(page);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('banner')).toContainText('Profile: Van <b>roof</b>');
    await expectAccessibleInBothThemes(page);

    await step(page, 'Declination').click();
    await expect(region(page, 'Declination')).toContainText(/1[34]\.\d\d° west/);
    await page.getByLabel('Typed declination').fill('3,5');
    await page.keyboard.press('Enter');
    await expect(step(page, 'Declination')).toContainText('3.50° east');
    await button(page, 'Use the model').click();

    await step(page, 'Circles').click();
    await button(page, 'Start measuring').click();
    await playUntil(page, 160, '50');
    await button(page, 'Finish').click();
    await expect(page.getByRole('img', { name: '12 of 12 sectors' })).toBeVisible();
    await button(page, 'Save to profile').click();
    await button(page, 'Do not save').click();
    await expect(region(page, 'Profile')).toContainText('device heading');
    await button(page, 'Save to profile').click();
    await button(page, 'Switch and save').click();
    await expect(step(page, 'Circles')).toContainText('Iron corrected');
    await expectAccessibleInBothThemes(page);

    await step(page, 'Bias and lag').click();
    await button(page, 'Start measuring').click();
    await playUntil(page, 680, '200');
    await button(page, 'Finish').click();
    await button(page, 'Save to profile').click();
    await expect(step(page, 'Bias and lag')).toContainText('deviation');
    await expectAccessibleInBothThemes(page);
  });

  await test.step('the exported profile holds what the simulator was given, and imports again', async () => {
    const path = join(scratch, 'profile.json');
    const profile = JSON.parse(String(await workstation.saveFile(path, () => button(page, 'Export').click())));
    const truth = SCENARIOS.town;
    expect(profile.sigmaMagDeg).toBeCloseTo(truth.sigmaMagDeg, 0.8);
    expect(profile.biasDeg).toBeCloseTo(truth.biasDeg, 0);
    expect(profile.latencyS).toBeCloseTo(truth.latencyS, 1);
    expect(profile.iron.offsetForward).toBeCloseTo(truth.hardIronUt[0], 0);
    expect(profile.iron.offsetRight).toBeCloseTo(truth.hardIronUt[1], 0);
    expect(profile.provenance.simulated).toBe(true);
    await workstation.chooseFiles([path], () => button(page, 'Import').click());
    await expect(page.getByRole('banner')).toContainText('Profile: Van <b>roof</b> (2)');
    writeFileSync(path, '{"version": 1}');
    await workstation.chooseFiles([path], () => button(page, 'Import').click());
    await expect(page.getByRole('alert')).toContainText('profile.json is not a calibration profile');
    await page.keyboard.press('Escape');
    await goTo(page, 'Live');
    await expect(page.getByRole('link', { name: /^Profile:/ })).toHaveText('Profile: Van <b>roof</b> (2), applied');
    await expectAccessibleInBothThemes(page);
    await goTo(page, 'Calibrate');
    await page.getByLabel('Profile in use').selectOption('');
  });

  await test.step('drive the paper’s test, with a reload on the way', async () => {
    await startPausedDemo(page, 'Paper’s test, short rest');
    await goTo(page, 'Guided test');
    await expect(page.getByLabel('Test', { exact: true })).toHaveValue('Ten-minute check');
    const startS = await page.locator('.transport progress').evaluate(({ value }: HTMLProgressElement) => value);
    await button(page, 'Start the test').click();
    await expect(page.getByRole('heading', { name: 'Park and keep still' })).toBeVisible();
    await playUntil(page, 480, '200');
    await expect(page.getByRole('heading', { name: 'Hold 10 m/s' })).toBeVisible();
    await expect(region(page, 'What to do now')).toContainText('Faster');
    await expectAccessibleInBothThemes(page);
    // The count follows the drive by some seconds, so it may still rise, but only to the time that was driven.
    const legS = async () => {
      const [, minutes, seconds] = /5 m\/s(\d+):(\d+)/.exec(await region(page, 'Progress').textContent());
      return 60 * Number(minutes) + Number(seconds);
    };
    const drivenS =
      (await page.locator('.transport progress').evaluate(({ value }: HTMLProgressElement) => value)) - 300;
    const gatheredS = await legS();
    await page.reload();
    // The demo rests for its first 300 s, and had played a little before it was paused and the test began.
    const restS = async () => {
      const [, minutes, seconds] = /Rest(\d+):(\d+) of 2:00/.exec(await region(page, 'Progress').textContent()) ?? [];
      return 60 * Number(minutes) + Number(seconds);
    };
    await expect.poll(async () => Math.abs((await restS()) - (300 - startS))).toBeLessThanOrEqual(1.5);
    expect(await legS()).toBeGreaterThanOrEqual(gatheredS);
    await expect.poll(legS).toBeGreaterThan(Math.min(drivenS, 600) - 20);
    expect(await legS()).toBeLessThanOrEqual(drivenS + 1);
    await button(page, 'Play').click();
    await expect(region(page, 'Outcome')).toContainText(/^Pass.*Enough data\./);
    expect(Number(await page.evaluate(() => sessionStorage.notesPlayed))).toBeGreaterThan(0);
  });

  // Equation 9 with the simulator's 0.3 m/s.
  for (const [band, expectedDeg] of [
    ['3 to 7.5', 3.44],
    ['7.5 to 15', 1.72],
    ['15 m/s and up', 0.86],
  ] as const) {
    const table = page.getByRole('table').filter({ hasText: band });
    await expect(table).toBeVisible();
    const column = (await table.getByRole('columnheader').allTextContents()).findIndex((text) => text.includes('GNSS'));
    const cell = table.getByRole('row').filter({ hasText: band }).first().getByRole('cell').nth(column);
    expect(Number.parseFloat(await cell.textContent()) / expectedDeg).toBeCloseTo(1, 0.4);
  }
  await expect(page.getByRole('main').getByText('SIMULATED', { exact: true })).toBeVisible();
  await expect(button(page, 'Record')).toBeVisible();
  await expectAccessibleInBothThemes(page);
});

test('a shared definition is imported and run, and a changed limit goes into a copy', async ({
  page,
  workstation,
  scratch,
}) => {
  const path = join(scratch, 'test.json');
  const plan = { restS: 0, legs: [{ speedMps: 5, usableS: 60 }] };
  await goTo(page, 'Guided test');
  await page.getByLabel('Largest bias').fill('3');
  await page.keyboard.press('Enter');
  const exported = JSON.parse(String(await workstation.saveFile(path, () => button(page, 'Export').click())));
  expect(exported).toMatchObject({ name: 'Ten-minute check, changed', limits: { maxBiasDeg: 3 } });
  await page.getByLabel('Test', { exact: true }).selectOption('Ten-minute check');
  await expect(page.getByLabel('Largest bias')).toHaveValue('');

  writeFileSync(path, JSON.stringify({ version: 1, name: 'Yard', plan, limits: { maxRms: 1 } }));
  await workstation.chooseFiles([path], () => button(page, 'Import').click());
  await expect(page.getByRole('alert')).toContainText(/test\.json.*maxRms/);
  await page.keyboard.press('Escape');
  writeFileSync(path, JSON.stringify({ version: 1, name: 'Yard', plan, limits: { maxRmsDeg: 1 } }));
  await workstation.chooseFiles([path], () => button(page, 'Import').click());
  await expect(page.getByLabel('Largest RMS as installed')).toHaveValue('1');

  await startPausedDemo(page, 'Town drive');
  await goTo(page, 'Guided test');
  await button(page, 'Start the test').click();
  await goTo(page, 'Live');
  await playUntil(page, 150, '50');
  await expect(region(page, 'By speed')).toContainText('over 1°');
  await expect(page.locator('.read-out-difference .badge')).toHaveText(/^[≤>] 1°$/);
  await goTo(page, 'Guided test');
  await button(page, 'Play').click();
  await expect(region(page, 'Outcome')).toContainText(/^Fail/);
});

test('another vehicle’s profile is raised above a notice, reads the same everywhere, and goes with one click', async ({
  page,
  workstation,
  scratch,
}) => {
  const path = join(scratch, 'lorry.json');
  const deviation = { bDeg: 20, cDeg: 20, dDeg: 0, eDeg: 0 };
  // Its declination is far from the model's, which gives the notice.
  writeFileSync(path, JSON.stringify({ version: 1, name: 'Lorry', biasDeg: -10, declinationDeg: 1, deviation }));
  await goTo(page, 'Calibrate');
  await workstation.chooseFiles([path], () => button(page, 'Import').click());

  await startPausedDemo(page, 'Town drive');
  await playUntil(page, 200, '50');
  await expect(region(page, 'Alerts')).toContainText(/profile.*1 more/i);
  await expectAccessibleInBothThemes(page);
  const status = 'Profile: Lorry, applied, but it does not fit';
  await expect(page.getByRole('banner')).toContainText(status);
  await goTo(page, 'Guided test');
  await expect(region(page, 'Before you start')).toContainText(status);
  await goTo(page, 'Live');
  await button(page, 'Use no profile').click();
  await expect(page.getByRole('banner')).toContainText('No calibration profile');
  await expect(region(page, 'Alerts')).toBeHidden();
});

test('a loaded WMM.COF gives the declination, and another file is refused', async ({ page, workstation, scratch }) => {
  // An axial dipole, whose declination is zero everywhere.
  const rows = Array.from({ length: 12 }, (_, i) => i + 1).flatMap((n) =>
    Array.from({ length: n + 1 }, (_, m) => `${n} ${m} ${n === 1 && m === 0 ? -30000 : 0} 0 0 0`),
  );
  const path = join(scratch, 'WMM.COF');
  await startDemo(page, 'Town drive', '1×');
  await goTo(page, 'Calibrate');
  writeFileSync(path, 'not a model');
  await workstation.chooseFiles([path], () => button(page, 'Load a model…').click());
  await expect(page.getByRole('alert')).toContainText('WMM.COF is not a World Magnetic Model');
  writeFileSync(path, [`${new Date().getUTCFullYear() - 1}.0 DIPOLE 01/01/2000`, ...rows, '9'.repeat(48)].join('\n'));
  await workstation.chooseFiles([path], () => button(page, 'Load a model…').click());
  await expect(region(page, 'Declination')).toContainText(/Applied0\.00°.*Source: DIPOLE/);
  await button(page, 'Remove it').click();
  await expect(region(page, 'Declination')).toContainText(/1[34]\.\d\d° west/);
});
