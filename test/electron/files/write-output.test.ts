import { copyFileSync, linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { refuseToReplaceInput, writeOutput } from '../../../electron/files/write-output.ts';
import { ubxFrame } from '../../../shared/decode/protocols/ubx/frame.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { logBytes, trajectoryCsv } from '../../../shared/simulation/simulation-files.ts';
import { fixLine } from '../../support/played-device.ts';
import { scratchFolder } from '../../support/scratch.ts';

const lines = (count, lineOf) => Array.from({ length: count }, (_, n) => lineOf(n)).join('');
const simulation = (options) => simulateDrive({ scenario: 'town', durationS: 45, ...options });
const simulated = (options = {}, stream?) => Buffer.concat([...logBytes(simulation(options), stream)]);

function writeOver(old) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'drive.log'), old);
  return { folder, warnings: writeOutput(join(folder, 'drive.log'), 'new') };
}

test.each([
  ['one sentence', fixLine(0)],
  ['UBX', ubxFrame(1, 7, new Uint8Array(92))],
  ["a sketch's headings", lines(30, (n) => `Heading: ${n}.5\n`)],
  ["a logger's table", `time,lat,lon\n${lines(30, (n) => `${n},48.1,11.5\n`)}`],
  ["gpsd's JSON", lines(30, (n) => `{"class":"TPV","track":${n}}\n`)],
  ['a packed log', gzipSync(fixLine(0))],
  ['a real log after a simulated one', Buffer.concat([simulated(), Buffer.from(lines(3000, fixLine))])],
])('%s is kept beside the output', (_, old) => {
  const { folder, warnings } = writeOver(old);
  expect(warnings).toEqual([expect.stringContaining(join(folder, 'drive.old.log'))]);
  expect(readFileSync(join(folder, 'drive.old.log')).equals(Buffer.from(old))).toBe(true);
  expect(readFileSync(join(folder, 'drive.log'), 'utf8')).toBe('new');
});

test.each([
  ['an empty file', ''],
  ['a note', 'to do'],
  ['a report', `%PDF-1.3\n\0${lines(30, (n) => `${n} 0 obj\n`)}`],
  ['a table of ours', [...trajectoryCsv(simulation({}))].join('')],
  ['a simulated log', simulated()],
  ['a short simulated log', simulated({ durationS: 3 })],
  ['a simulated raw log', simulated({ gnssFormat: 'raw', durationS: 25 })],
  ['a simulated binary compass', simulated({ compassFormat: 'witmotion' }, 'compass')],
])('%s is replaced', (_, old) => {
  const { folder, warnings } = writeOver(old);
  expect([warnings, readdirSync(folder)]).toEqual([[], ['drive.log']]);
});

test('a log is kept each time that its bytes would change, and only then', () => {
  const folder = scratchFolder();
  for (const n of [0, 0, 1, 2]) writeOutput(join(folder, 'a.nmea'), fixLine(n));
  const held = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(held)).toEqual({
    'a.old.nmea': fixLine(0),
    'a.old-2.nmea': fixLine(1),
    'a.nmea': fixLine(2),
  });
});

test('a recording is known under any name or link, and without its first page', () => {
  const folder = scratchFolder();
  copyFileSync(join(import.meta.dirname, '../storage/format-1.azdb'), join(folder, 'a.bin'));
  symlinkSync(join(folder, 'a.bin'), join(folder, 'link.csv'));
  writeFileSync(join(folder, 'headless'), readFileSync(join(folder, 'a.bin')).fill(0, 0, 4096));
  for (const name of ['a.bin', 'a.bin-wal', 'link.csv', 'headless'])
    expect(() => writeOutput(join(folder, name), 'new')).toThrow('belongs to a recording');
});

test('an input is known under another name', () => {
  const { folder } = writeOver('old');
  linkSync(join(folder, 'drive.log'), join(folder, 'alias.csv'));
  expect(() => refuseToReplaceInput(join(folder, 'alias.csv'), [join(folder, 'drive.log')])).toThrow('is an input');
  expect(() => refuseToReplaceInput(join(folder, 'new.csv'), [join(folder, 'drive.log')])).not.toThrow();
});
