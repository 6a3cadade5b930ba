import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { azimuth } from '../support/command.ts';
import { fixLine } from '../support/played-device.ts';
import { scratchFolder } from '../support/scratch.ts';

const REAL_LOG = Array.from({ length: 50 }, (_, n) => fixLine(n)).join('');

function desk() {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  writeFileSync(at('real.nmea'), REAL_LOG);
  return { folder, at };
}

test('no output replaces an input, a recording or the log beside one', () => {
  const { folder, at } = desk();
  azimuth('simulate', '--duration', '5', '-o', at('good.azdb'));
  writeFileSync(at('mapping.json'), '{}');
  mkdirSync(at('phone'));
  writeFileSync(at('phone/Location.csv'), 'time,lat,lon\n');
  const contents = () =>
    readdirSync(folder, { recursive: true }).map((name) => [name, name.includes('.') && readFileSync(at(name), 'hex')]);
  const before = contents();
  for (const [line, words] of [
    ['export real.nmea --format raw -o good.azdb', 'belongs to a recording'],
    ['export good.azdb --format csv -o good.azdb-wal', 'belongs to a recording'],
    ['simulate -o new.nmea --truth good.azdb', 'belongs to a recording'],
    ['report real.nmea --format html -o real.nmea', 'is an input'],
    ['analyze real.nmea --mapping mapping.json --save-profile mapping.json', 'is an input'],
    ['export phone/. -o phone/Location.csv', 'is an input'],
    ['simulate -o new.nmea --truth new.nmea', 'named for two outputs'],
  ]) {
    const { status, stderr } = azimuth(...line.split(' ').map((word) => (word.includes('.') ? at(word) : word)));
    expect([line, status, stderr]).toEqual([line, 1, expect.stringContaining(words)]);
  }
  expect(contents()).toEqual(before);
});

test('simulating over a real log keeps it, and over a simulated one keeps nothing', () => {
  const { folder, at } = desk();
  const first = azimuth('simulate', '--duration', '60', '-o', at('real.nmea'));
  expect([first.status, first.stderr]).toEqual([0, expect.stringMatching(/warning: .*kept as .*real\.old\.nmea/)]);
  expect(azimuth('simulate', '--duration', '5', '-o', at('real.nmea')).stderr).not.toContain('warning');
  expect(readdirSync(folder)).toEqual(['real.nmea', 'real.old.nmea']);
  expect(readFileSync(at('real.old.nmea'), 'utf8')).toBe(REAL_LOG);
});
