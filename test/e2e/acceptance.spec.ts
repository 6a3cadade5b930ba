import { join } from 'node:path';
import {
  chart,
  DRIVE,
  explore,
  figures,
  settled,
  showTab,
  simulate,
  type,
  writePlainDrive,
  writeTable,
} from './desk-steps.ts';
import { button, goTo, region, startDemo } from './live-steps.ts';
import { expect, test } from './workstation.ts';

const HEADER = 'time,speed_kmh,course_deg,true_heading_deg';

test('a receiver is accepted by a reference that needs a mapping, and stays so', async ({
  page,
  scratch,
  workstation,
}) => {
  await page.setViewportSize({ width: 1024, height: 600 });
  const log = writeTable(scratch, 'gnss.csv', 'time,speed_kmh,course_deg', ({ s, utc, course }) => [
    utc,
    DRIVE.speedKmh,
    +course + (s % 2 ? 0.5 : -0.5),
  ]);
  const truth = writeTable(scratch, 'truth.csv', 'time,alpha,beta', ({ utc, course }) => [
    utc,
    DRIVE.speedKmh / 3.6,
    course,
  ]);
  await explore(page, log);
  await workstation.chooseFiles([truth], () => button(page, 'Choose a reference trajectory…').click());
  const dialog = page.getByRole('dialog', { name: 'Columns of the reference' });
  await expect(button(dialog, 'Apply')).toBeDisabled();
  await dialog.getByLabel('Read alpha as', { exact: true }).selectOption('speed');
  await dialog.getByLabel('Read beta as', { exact: true }).selectOption('course');
  await button(dialog, 'Apply').click();
  await type(page, 'Azimuth RMS', '1');
  await expect(region(page, 'Verdict')).toContainText('Accept this receiver');

  await goTo(page, 'Recordings');
  await expect(page.getByRole('row', { name: /gnss/ })).toContainText('Pass');
  await button(page, 'gnss.csv').click();
  await expect(region(page, 'Verdict')).toContainText('Azimuth RMS 0.50°, limit 1.00°: pass');
  await button(page, 'Export…').click();
  const csv = await workstation.saveFile(join(scratch, 'out.csv'), () => button(page, 'Save…').click());
  expect(csv.toString()).toContain('azimuth_error_deg');
});

test('a mapping is changed after the import', async ({ page, scratch }) => {
  await explore(
    page,
    writeTable(scratch, 'two.csv', `${HEADER},other`, ({ utc, course, heading }) => [
      utc,
      DRIVE.speedKmh,
      course,
      heading,
      heading - 3,
    ]),
  );
  await showTab(page, 'Data');
  await expect(figures(page)).toContainText('Mean difference 4.00°');
  await button(page, 'Change how two.csv is read').click();
  await page.getByLabel('Read other as', { exact: true }).selectOption('heading');
  await page.getByLabel('Read other as', { exact: true }).blur();
  await button(page, 'Apply').click();
  await expect(figures(page)).toContainText('Mean difference 7.00°');
});

test('two ticked recordings show what a correction promised and gained', async ({ page, scratch }) => {
  await page.setViewportSize({ width: 1024, height: 600 });
  await explore(page, writePlainDrive(scratch, 'before.csv'));
  await explore(
    page,
    writeTable(scratch, 'after.csv', HEADER, ({ utc, course, heading }) => [
      utc,
      DRIVE.speedKmh,
      course,
      +heading + DRIVE.biasDeg,
    ]),
  );
  await goTo(page, 'Recordings');
  await page.getByLabel('Select all').check();
  await button(page, 'Before and after').click();
  // A bias of 4° over a degree of noise is 4.12°.
  await expect(region(page, /^Keep the correction/)).toContainText(/Before4\.12°.*Promised1\.0\d°.*After1\.00°/);
  await button(page, 'Report…').click();
  await expect(page.getByRole('img', { name: 'Page 1 of 1' })).toBeAttached();
});

test('the Report dialog remembers its form for that recording alone', async ({ page, scratch }) => {
  await explore(page, writePlainDrive(scratch));
  await button(page, 'Report…').click();
  await page.getByLabel('Title').fill('Van 7');
  await page.getByLabel('Test number').fill('T-12');
  await page.getByText('Serial numbers and firmware').click();
  await page.getByLabel('Serial number').first().fill('A99');
  await button(page, 'Cancel').click();
  await page.reload();
  await settled(page);
  await button(page, 'Report…').click();
  await expect(page.getByLabel('Title')).toHaveValue('Van 7');
  await expect(page.getByLabel('Test number')).toHaveValue('T-12');
  await expect(page.getByLabel('Serial number').first()).toHaveValue('A99');
  await button(page, 'Cancel').click();
  await explore(page, writePlainDrive(scratch, 'other.csv'));
  await button(page, 'Report…').click();
  await expect(page.getByLabel('Test number')).toHaveValue('');
});

test('cancelling the smoothing keeps the method', async ({ page, scratch }) => {
  await explore(page, simulate(scratch, 'raw.ubx', 'town', '--raw', '--rest', '0'));
  await page.getByLabel('Method', { exact: true }).selectOption('doppler');
  await showTab(page, 'Methods');
  await button(page, 'Smooth the drive').click();
  await button(page, 'Cancel').click();
  await expect(page.getByLabel('Method', { exact: true })).toHaveValue('doppler');
});

test("the timeline's plots can be read at 1024 × 600", async ({ page, scratch }) => {
  await page.setViewportSize({ width: 1024, height: 600 });
  await explore(page, simulate(scratch, 'town.nmea', 'town', '--rest', '0'));
  await showTab(page, 'Timeline');
  for (const title of ['Difference over time', 'Speed'])
    expect((await chart(page, title).locator('.plot-overlay').boundingBox()).height).toBeGreaterThan(70);
});

test("Cancel undoes a marker's deletion", async ({ page }) => {
  await startDemo(page, 'Town drive', '1×');
  await page.keyboard.press('r');
  await expect(button(page, 'Stop')).toBeVisible();
  await page.keyboard.type('mm');
  for (const [answer, left] of [
    ['Cancel', 2],
    ['Save notes', 1],
  ]) {
    await button(page, 'Notes on the markers (2)').click();
    await button(page, 'Delete marker 1').click();
    await button(page, answer).click();
    await expect(button(page, `Notes on the markers (${left})`)).toBeVisible();
  }
});

test("two tabs on one recording follow each other's settings", { tag: '@browser-only' }, async ({ page, scratch }) => {
  await explore(page, writePlainDrive(scratch));
  const other = await page.context().newPage();
  await other.goto(page.url());
  await goTo(other, 'Recordings');
  await button(other, 'plain.csv').click();
  await settled(other);
  await type(page, 'Least speed', '2');
  await expect(other.getByLabel('Least speed')).toHaveValue('2');
  await type(other, 'Fastest turn', '30');
  await expect(page.getByLabel('Fastest turn')).toHaveValue('30');
  await expect(page.getByLabel('Least speed')).toHaveValue('2');
});
