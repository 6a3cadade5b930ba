import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { COMPASS_ERROR_DEG, saveFiles, tableOf } from '../support/logged-drive.ts';

const GNSS = tableOf('utc,lat,lon,speed_mps,course', (p) => [p.iso, p.lat, p.lon, p.speed, p.course]);
const analyze = (...args) => azimuthJson('analyze', ...args, '--declination', '0');

test('files with no common clock say so, and are joined by a typed or an estimated offset', () => {
  const paths = saveFiles({ gnss: GNSS, compass: tableOf('time_s,heading', (p) => [p.t + 500, p.heading]) });
  const refused = azimuth('analyze', ...paths);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/no common clock/)]);
  const estimated = analyze(...paths, '--compass-offset', 'auto');
  expect(estimated.biasDeg).toBeCloseTo(COMPASS_ERROR_DEG, 1);
  expect(estimated.rmsDeg).toBeLessThan(0.05);
  const offset = /estimated from the turns as ([\d.]+)/.exec(estimated.warnings.join())[1];
  expect(analyze(...paths, '--compass-offset', offset).rmsDeg).toBeLessThan(0.05);
});

test('a mapping is typed, saved and used again, for all tables or for one', () => {
  const [gnss, compass, mapping] = saveFiles({
    'gnss.csv': GNSS.replace('course', 'angle'),
    'compass.csv': tableOf('utc,angle', (p) => [p.iso, p.heading * 100]),
    mapping: '',
  });
  const perFile = ['--map', 'gnss.csv:course=angle', '--map', 'compass.csv:heading=angle:cdeg'];
  expect(analyze(gnss, compass, ...perFile).biasDeg).toBeCloseTo(COMPASS_ERROR_DEG, 4);
  const shown = azimuth('inspect', compass, '--map', 'heading=angle:cdeg', '--save-mapping', mapping);
  expect(shown.stdout).toMatch(/compass.csv: table, UTF-8\n.*heading +angle \[cdeg\]/s);
  expect(JSON.parse(readFileSync(mapping, 'utf8')).columns.heading).toEqual({ column: 'angle', unit: 'cdeg' });
  // As PowerShell saves it.
  writeFileSync(mapping, `\uFEFF${readFileSync(mapping, 'utf8')}`, 'utf16le');
  expect(azimuthJson('calibrate', compass, '--mapping', mapping).samples).toBe(200);
});

test.each([
  ['sped=v', /"sped" is no quantity/],
  ['speed=speed_mps:furlongs', /no unit of speed. Its units are m\/s, km\/h/],
  ['speed', /QUANTITY=COLUMN/],
])('--map %s is refused with the remedy', (entry, message) => {
  const run = azimuth('inspect', ...saveFiles({ gnss: GNSS }), '--map', entry);
  expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(message)]);
});
