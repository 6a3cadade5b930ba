import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const SCRIPT = `
  import { calibrate, compare, decode, solve, UserError } from 'azimuth-workstation';
  const drive = await decode('drive.nmea');
  const speeds: Float64Array = solve(drive, 'filter').speedMps;
  // @ts-expect-error The settings are typed.
  const mistyped: Parameters<typeof compare>[1] = { minSpeedMps: 'fast' };
  const refused = await decode('absent.nmea').catch((error) => error instanceof UserError);
  console.log(JSON.stringify([speeds.at(-50), calibrate(drive).sigmaMagDeg, compare(drive, { minSpeedMps: 3 }).biasDeg, refused]));`;

test('a typed script outside the package decodes, solves, calibrates and compares', () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(PACKAGE_FOLDER, join(cwd, 'node_modules/azimuth-workstation'), 'junction');
  writeFileSync(join(cwd, 'script.mts'), SCRIPT);
  writeFileSync(join(cwd, 'drive.nmea'), simulatedLog({ scenario: 'paper', restS: 200, durationS: 700 }));
  const compiler = join(PACKAGE_FOLDER, 'node_modules/typescript/bin/tsc');
  execFileSync(
    process.execPath,
    [compiler, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'script.mts'],
    { cwd, stdio: 'inherit' },
  );
  expect(JSON.parse(String(execFileSync(process.execPath, ['script.mts'], { cwd })))).toEqual([
    expect.closeTo(5, 0),
    expect.closeTo(0.88, 1),
    expect.closeTo(0.5, 0.5),
    true,
  ]);
});
