import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../support/prerequisites.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { convbin, decodeRinex, decodeStream, missingEphemerides } from '../decode/protocols/raw/raw-records.ts';
import { simulatedEpochs, VELOCITY } from '../decode/protocols/raw/simulated-log.ts';

const hasRtklib = findProgram('convbin', 'rtklib') && findProgram('rnx2rtkp', 'rtklib');
const SINGLE_POINT = [
  'pos1-posmode=single',
  'pos1-navsys=61',
  'pos1-ionoopt=brdc',
  'pos1-tropopt=saas',
  'out-outvel=on',
];

function solveWithRtklib(epochs) {
  const folder = scratchFolder();
  const [log, settings] = ['drive.ubx', 'single.conf'].map((name) => join(folder, name));
  writeFileSync(log, Buffer.concat(epochs));
  writeFileSync(settings, SINGLE_POINT.join('\n'));
  const { obs, nav } = convbin(log, 'ubx');
  const output = execFileSync('rnx2rtkp', ['-k', settings, obs, nav], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const rows = output
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(/\s+/).map(Number));
  const errorsMps = rows.map((row) => Math.hypot(row[15] - VELOCITY.vnMps, row[16] - VELOCITY.veMps));
  return {
    nav,
    count: rows.length,
    worstMps: Math.max(...errorsMps),
    firstLatDeg: rows[0][2],
    firstLonDeg: rows[0][3],
  };
}

test('the seed decides the bytes', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => Buffer.concat(simulatedEpochs(20, 0.1, { seed })));
  expect(first.equals(again)).toBe(true);
  expect(first.equals(other)).toBe(false);
});

test('there are always 30 signals or more', () => {
  for (const seed of [1, 2, 3]) {
    const { epochs } = decodeStream(Buffer.concat(simulatedEpochs(100, 400, { seed })));
    expect(epochs).toHaveLength(100);
    expect(Math.min(...epochs.map(({ observations }) => observations.length))).toBeGreaterThanOrEqual(30);
  }
});

describe.skipIf(!hasRtklib)('RTKLIB', () => {
  test.each(['G', 'E', 'C', 'R', 'GJ'])('finds the true motion from %s alone, across the end of a week', (letters) => {
    const epochs = simulatedEpochs(300, 1, { systems: [...letters], dopplerSigmaMps: 0, pseudorangeSigmaM: 0 });
    const { nav, count, worstMps, firstLatDeg, firstLonDeg } = solveWithRtklib(epochs);
    expect(count).toBe(300);
    // RTKLIB leaves out the rate of the atmosphere's delay.
    expect(worstMps).toBeLessThan(0.012);
    expect(Math.hypot(firstLatDeg - 30, firstLonDeg - 116)).toBeLessThan(3e-5);
    const theirs = decodeRinex(nav).ephemerides;
    if (letters === 'C') expect(theirs.map(({ satellite }) => satellite)).toContain('C01');
    expect(missingEphemerides(theirs, decodeStream(Buffer.concat(epochs)).ephemerides)).toEqual([]);
  });

  test('solves every epoch of ten hours', { tags: 'long' }, () => {
    const { count, worstMps } = solveWithRtklib(simulatedEpochs(3600, 10));
    expect(count).toBe(3600);
    expect(worstMps).toBeLessThan(0.15);
  });
});
