import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { storeSimulation } from '../../electron/recorder/store-simulation.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import { azimuth } from '../support/command.ts';
import { flipBit } from '../support/damaged-recording.ts';
import { scratchFolder } from '../support/scratch.ts';

function damagedDrive() {
  const folder = scratchFolder();
  const path = join(folder, 'drive.azdb');
  storeSimulation(path, 'Drive', simulateDrive({ scenario: 'paper', restS: 60, durationS: 150 }));
  flipBit(path, 8 * readFileSync(path).indexOf('GGA,', 280_000));
  return { folder, path };
}

test.each([
  'analyze',
  'solve',
  'calibrate',
  'inspect',
  'export --format csv',
  'export --format raw --stream gnss',
  'report -o out.html',
  'copy -o out.azdb',
])('%s reads past a flipped bit, says where the gap is, and leaves the file as it was', (line) => {
  const { folder, path } = damagedDrive();
  const before = readFileSync(path);
  const [command, ...flags] = line.split(' ').map((word) => (word.startsWith('out.') ? join(folder, word) : word));
  const { status, stdout, stderr } = azimuth(command, path, ...flags);
  expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/is damaged.*simulated gnss has a gap from/)]);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a file with nothing sound in it is refused by name', () => {
  const { path } = damagedDrive();
  writeFileSync(path, readFileSync(path).subarray(0, 20_000));
  expect(azimuth('analyze', path)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${path} is damaged`) });
});
