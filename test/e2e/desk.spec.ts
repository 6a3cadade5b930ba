import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { azimuthJson } from '../support/command.ts';
import { pdfPages } from '../support/pdf.ts';
import { findCorpus, findProgram } from '../support/prerequisites.ts';
import {
  chart,
  DRIVE,
  dragOver,
  explore,
  figures,
  finishImport,
  showTab,
  simulate,
  type,
  writePlainDrive,
  writeTable,
} from './desk-steps.ts';
import { button, expectAccessibleInBothThemes, goTo } from './live-steps.ts';
import { dropFiles, expect, test } from './workstation.ts';

const corpus = findCorpus();

test('a dropped log becomes a saved PDF with the figures of analyze', async ({ page, workstation, scratch }) => {
  test.skip(!corpus || !findProgram('pdftotext', 'poppler-utils'), 'It needs AZIMUTH_CORPUS and pdftotext.');
  const log = join(corpus, 'compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea');
  await explore(page, log);
  await type(page, 'Declination', '10');
  await type(page, 'Least speed', '1,5');
  await page.getByText('Limits for a pass').click();
  await type(page, 'Largest RMS', '5');
  const { biasDeg, rmsDeg, calibrated } = azimuthJson('analyze', log, '--declination', '10', '--min-speed', '1.5');
  const [bias, rms, calibratedRms] = [biasDeg, rmsDeg, calibrated.heldOutRmsDeg].map((deg) => `${deg.toFixed(2)}°`);
  await expect(figures(page)).toContainText(`Pairs 455 Mean difference ${bias} RMS ${rms} Calibrated ${calibratedRms}`);
  for (const tab of ['Timeline', 'Plots', 'Methods', 'Compare', 'Data', 'Summary']) {
    await showTab(page, tab);
    await expectAccessibleInBothThemes(page);
  }

  await button(page, 'Report…').click();
  await page.getByLabel('Title').fill('Swing <Ταΐόχαε>');
  await expect(page.getByRole('region', { name: 'Preview' })).toHaveAttribute('aria-busy', 'false');
  await expect
    .poll(() =>
      page.getByRole('img', { name: /^Page 1 of/ }).evaluate((picture: HTMLImageElement) => picture.naturalWidth),
    )
    .toBeGreaterThan(0);
  const [first] = pdfPages(await workstation.saveFile(join(scratch, 'swing.pdf'), () => button(page, 'Save…').click()));
  for (const text of ['Swing <Ταΐόχαε>', bias, rms, calibratedRms, 'FAIL']) expect(first).toContain(text);
  await expect(button(page, 'Open it')).toBeVisible();
});

test('an unclear unit is asked, and the saved answer holds for the next file', async ({ page, scratch }) => {
  const write = (name) =>
    writeTable(scratch, name, 'time,speed,course_deg,true_heading_deg', ({ utc, course, heading }) => [
      utc,
      DRIVE.speedKmh,
      course,
      heading,
    ]);
  await dropFiles(page, [write('monday.csv')]);
  await button(page.getByRole('dialog'), 'km/h').click();
  await expect(page.getByLabel('Unit of speed')).toHaveValue('km/h');
  await page.getByLabel('Mapping name').fill('Our logger');
  await button(page, 'Save mapping').click();
  await expect(button(page, 'Mapping saved')).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await finishImport(page);
  await expect(page.getByRole('row', { name: /^7\.5 to 15 m\/s 300 10\.00/ })).toBeVisible();

  await dropFiles(page, [write('tuesday.csv')]);
  await expect(page.getByRole('dialog')).toContainText('read with your mapping “Our logger”');
  await finishImport(page);
  await expect(page.getByRole('heading', { name: 'tuesday' })).toBeVisible();
  await expect(page.getByRole('row', { name: /^7\.5 to 15 m\/s 300 10\.00/ })).toBeVisible();
  await showTab(page, 'Compare');
  await page.getByLabel('Compare with').selectOption({ index: 1 });
  await expect(page.getByRole('columnheader', { name: /monday/ }).first()).toBeVisible();
});

test('files with no common clock say so, and join once the offset is estimated', async ({ page, scratch }) => {
  await explore(
    page,
    writeTable(scratch, 'gnss.csv', 'utc,speed_kmh,course_deg', ({ utc, course }) => [utc, DRIVE.speedKmh, course]),
    writeTable(scratch, 'compass.csv', 't_s,true_heading_deg', ({ s, heading }) => [s + 500, heading]),
  );
  await expect(page.getByRole('tabpanel')).toContainText('no common clock');
  await button(page, 'Estimate the offset from turns').click();
  await expect(figures(page)).toHaveText(/^Pairs (299|300) Mean difference (4\.0|3\.9)\d° RMS (0\.9|1\.0)/);
});

test('a drag excludes time, the cursor moves on the track, and the mark outlasts a restart', async ({
  page,
  scratch,
  workstation,
}) => {
  await explore(page, simulate(scratch, 'town.nmea', 'town', '--rest', '0', '--duration', '240'));
  const before = await figures(page).textContent();
  await showTab(page, 'Timeline');
  const trackPicture = () => chart(page, 'Track').screenshot();
  const untouched = await trackPicture();
  await chart(page, 'Speed').getByRole('application').hover();
  await expect.poll(async () => (await trackPicture()).equals(untouched)).toBe(false);

  await dragOver(page, 'Speed', 0.1, 0.6);
  await button(page, 'Exclude').click();
  await expect(figures(page)).not.toHaveText(before);
  const after = await figures(page).textContent();
  const pairs = (text) => Number(/Pairs ([\d,]+)/.exec(text)[1].replace(',', ''));
  // Half of four minutes at 5 Hz, all of it moving.
  expect(Math.abs(pairs(before) - pairs(after) - 600)).toBeLessThan(20);
  const png = await workstation.saveFile(join(scratch, 'speed.png'), () => button(page, 'Save Speed as PNG').click());
  expect(png.toString('latin1', 1, 4)).toBe('PNG');

  await goTo(page, 'Recordings');
  await expect(page.getByRole('table')).toContainText(`${/RMS (\S+)/.exec(after)[1]} RMS`);
  const restarted = await workstation.restart();
  await goTo(restarted, 'Recordings');
  await button(restarted, 'town.nmea').click();
  await expect(figures(restarted)).toHaveText(after);
});

test('a recording is renamed, found, saved as one file, deleted and opened again', async ({
  page,
  scratch,
  workstation,
}) => {
  const name = '<script>alert(1)</script> Überland';
  await explore(page, writePlainDrive(scratch));
  await expect(figures(page)).toHaveText('Pairs 300 Mean difference 4.00° RMS 1.00°');
  await button(page, 'Name and notes').click();
  await page.getByLabel('Name', { exact: true }).fill(name);
  await page.getByLabel('Notes', { exact: true }).fill('wet road');
  await button(page, 'Save').click();
  await goTo(page, 'Recordings');
  await page.getByLabel('Search').fill('dry');
  await expect(page.getByRole('main')).toContainText('Nothing matches');
  await page.getByLabel('Search').fill('WET');
  await expectAccessibleInBothThemes(page);
  const copy = join(scratch, 'copy.azdb');
  await workstation.saveFile(copy, () => button(page, `Save ${name} as one file`).click());
  expect(azimuthJson('analyze', copy).biasDeg).toBeCloseTo(DRIVE.biasDeg, 2);

  await button(page, `Delete ${name}`).click();
  await button(page, 'Keep').click();
  await button(page, `Delete ${name}`).click();
  await button(page, 'Delete').click();
  await expect(page.getByRole('main')).toContainText('No recordings yet');
  await workstation.chooseFiles([copy], () => button(page, 'Open files…').click());
  await finishImport(page);
  await expect(page.getByRole('heading', { name })).toBeVisible();
  await expect(figures(page)).toHaveText('Pairs 300 Mean difference 4.00° RMS 1.00°');
});

test('a file that is not read is named, and nothing is stored', async ({ page, scratch }) => {
  const path = join(scratch, 'notes.pdf');
  writeFileSync(path, '%PDF-1.4\n%%EOF\n');
  await dropFiles(page, [path]);
  await expect(page.getByRole('dialog')).toContainText(/notes\.pdf.*PDF/);
  await expect(button(page, 'Import')).toBeDisabled();
  await button(page, 'Cancel').click();
  await goTo(page, 'Recordings');
  await expect(page.getByRole('main')).toContainText('No recordings yet');
});
