import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND_SOURCE } from '../support/command.ts';
import { startTileServer } from '../support/tile-server.ts';
import {
  chart,
  courseDeg,
  DRIVE,
  dragOver,
  explore,
  figures,
  settled,
  showTab,
  simulate,
  type,
  writePlainDrive,
  writeTable,
} from './desk-steps.ts';
import { button, expectAccessibleInBothThemes, goTo, region } from './live-steps.ts';
import { expect, test } from './workstation.ts';

const HEADER = 'time,speed_kmh,course_deg,true_heading_deg';

test('a remedy is a button, and the printed command repeats the result', async ({ page, scratch, workstation }) => {
  const late = ({ s, utc, course, heading }) => [
    utc,
    DRIVE.speedKmh,
    course,
    +heading - courseDeg(s) + courseDeg(s - 18),
  ];
  await explore(page, writeTable(scratch, 'late.csv', HEADER, late));
  await expect(region(page, 'What was found')).not.toContainText('--');
  await button(page, /^Shift the compass by −18\.0 s/).click();
  await expect(figures(page)).toHaveText(/^Pairs 28\d Mean difference (3\.9|4\.0)\d° RMS (0\.9|1\.0)/);

  await button(page, 'Report…').click();
  await page.getByLabel('Format').selectOption('html');
  const html = await workstation.saveFile(join(scratch, 'late.html'), () => button(page, 'Save…').click());
  const [, command] = /<code>(azimuth .*?)<\/code>/.exec(html.toString());
  const script = `azimuth() { "$0" "$SOURCE" "$@"; }; ${command.replaceAll('&#39;', "'")} --json`;
  const options = { env: { ...process.env, SOURCE: COMMAND_SOURCE }, encoding: 'utf8' } as const;
  const { rmsDeg } = JSON.parse(execFileSync('sh', ['-c', script, process.execPath], options));
  await expect(figures(page)).toContainText(`RMS ${rmsDeg.toFixed(2)}°`);
});

test('the timeline takes a channel, a marker and a fetched map, and goes to a finding', async ({ page, scratch }) => {
  const tiles = await startTileServer();
  await explore(page, simulate(scratch, 'town.nmea', 'town', '--rest', '0'));
  await button(page, 'Show on the timeline').first().click();
  await expect(region(page, 'In the selection')).toContainText('Mean speed');
  await button(page, 'Clear the selection').click();
  await page.reload();
  await settled(page);
  await showTab(page, 'Timeline');
  await expect(region(page, 'At the cursor')).toHaveText('UTC–Position–Azimuth–Heading–Difference–Speed–Epoch–');
  await button(page, 'Channels').click();
  await page.getByLabel('Satellites').check();
  await page.keyboard.press('Escape');
  await chart(page, 'Satellites').getByRole('application').hover();
  await expect(region(page, 'At the cursor')).toContainText(/UTC20\d\d-.*Position-?\d+\.\d{6}.*Satellites\d+/);

  await dragOver(page, 'Speed', 0.4, 0.5);
  await button(page, /^Add a marker/).click();
  await page.getByLabel('Note', { exact: true }).fill('bridge');
  await button(page, 'Save').click();
  await button(page, 'Edit marker M1').click();
  await page.getByLabel('Note', { exact: true }).fill('steel bridge');
  await button(page, 'Save').click();
  await expect(button(page, 'M1 steel bridge')).toBeVisible();

  await button(page, 'Choose a map').click();
  await page.getByLabel('Or a tile address').fill('nonsense');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toBeVisible();
  await page.getByLabel('Or a tile address').fill(tiles.template);
  await page.getByLabel('Attribution').fill('<b>Our survey</b>');
  expect(tiles.asked).toEqual([]);
  await button(page, 'Use this address').click();
  await expect(chart(page, 'Track')).toContainText('<b>Our survey</b>');
  await expect(chart(page, 'Track').locator('canvas.leaflet-tile-loaded').first()).toBeVisible();
  expect(tiles.asked[0]).toMatch(/^\/1\d\/\d+\/\d+\.png$/);
  await expectAccessibleInBothThemes(page);
  tiles.stop();

  await page.reload();
  await settled(page);
  await showTab(page, 'Data');
  await expect(region(page, 'Notes and markers')).toContainText('steel bridge');
});

test('a receiver by itself, dropped as a folder, is judged by a reference', async ({ page, scratch, workstation }) => {
  const header = 'time,speed_kmh,course_deg';
  const folder = join(scratch, 'monday');
  mkdirSync(folder);
  writeTable(folder, 'gnss.csv', header, ({ s, utc, course }) => [utc, DRIVE.speedKmh, +course + (s % 2 ? 0.5 : -0.5)]);
  const truth = writeTable(scratch, 'truth.csv', header, ({ utc, course }) => [utc, DRIVE.speedKmh, course]);
  await explore(page, folder);
  await expect(region(page, 'Verdict')).toContainText('cannot be told');
  await workstation.chooseFiles([truth], () => button(page, 'Choose a reference trajectory…').click());
  await expect(region(page, 'Verdict')).toContainText('within 0.50° of the reference');
  await expect(chart(page, 'Error over time')).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await button(page, 'Report…').click();
  await page.getByLabel('Format').selectOption('html');
  const html = await workstation.saveFile(join(scratch, 'alone.html'), () => button(page, 'Save…').click());
  expect(html.toString()).toContain('within 0.50° of the reference');
  expect(html.toString()).toContain('truth.csv --no-stored');
  expect(html.toString()).toContain(createHash('sha256').update(readFileSync(truth)).digest('hex'));
});

test('smoothing is offered for raw data alone, and joins the methods', async ({ page, scratch }) => {
  await explore(page, writePlainDrive(scratch));
  await showTab(page, 'Methods');
  await expect(button(page, 'Smooth the drive')).toBeHidden();
  await explore(page, simulate(scratch, 'raw.ubx', 'town', '--raw', '--rest', '0'));
  await showTab(page, 'Methods');
  await button(page, 'Smooth the drive').click();
  await expect(page.getByRole('columnheader', { name: /^Smooth/ })).toBeVisible();
  await expect(button(page, 'Smooth the drive')).toBeHidden();
});

test('ticked recordings become a campaign, and the list shows each result', async ({ page, scratch }) => {
  await explore(page, writePlainDrive(scratch));
  await page.getByText('Limits for a pass').click();
  await type(page, 'Largest RMS', '2');
  await expect(region(page, 'Verdict')).toContainText('Pass');
  await explore(
    page,
    writeTable(scratch, 'turned.csv', HEADER, ({ utc, course, heading }) => [utc, DRIVE.speedKmh, course, heading - 2]),
  );
  await goTo(page, 'Recordings');
  await expect(page.getByRole('row', { name: /plain/ })).toContainText('Pass');
  await page.getByLabel('Select all').check();
  await button(page, 'Compare 2 runs').click();
  // Biases of 4° and 6°.
  await expect(region(page, /^2 runs: 1 passed, 1 with no limit/)).toContainText('Mean difference between runs1.41°');
  await expectAccessibleInBothThemes(page);
  await page.getByLabel('Selection and limits').selectOption({ index: 1 });
  await expect(region(page, /^2 runs/)).not.toContainText('no limit');
  await button(page, 'Report…').click();
  await expect(page.getByRole('img', { name: /^Page 2 of/ })).toBeAttached();
});
