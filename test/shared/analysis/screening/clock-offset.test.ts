import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { estimateCompassOffset } from '../../../../shared/output/answer/compass-offset.ts';
import { driveOfFiles, START_S, tableOf, windingDrive } from '../../../support/logged-drive.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const noiseDeg = (i) => 2 * Math.sin(i * i);

function driveOf(courseAt, { headingAt = courseAt, clockS = 0, from = 0, compassOffsetS = 0 } = {}) {
  const gnss = tableOf('utc,speed_mps,course_deg', (p) => [p.iso, 10, courseAt(p.t)], { points: windingDrive(400) });
  const compass = tableOf('t_s,heading_deg', (p, i) => [p.t + clockS, headingAt(p.t) + 170 + noiseDeg(i)], {
    points: windingDrive(4000, 0.1).slice(from * 10),
  });
  return driveOfFiles({ gnss, compass }, {}, { compassOffsetS });
}

const winding = (t) => 80 * Math.sin(t / 23) + 40 * Math.sin(t / 7.1) + (t * t) / 500;

test.each([
  ['a clock since boot', 12.34, 0],
  ['a local clock', START_S + 7200.25, 0],
  ['a compass that starts late', START_S - 3.7, 150],
])('the offset of %s is found within its sigma, whatever the bias', async (_, clockS, from) => {
  const { offsetS, sigmaS } = estimateCompassOffset(await driveOf(winding, { clockS, from }));
  expect(sigmaS).toBeLessThan(0.1);
  const { compass } = await driveOf(winding, { clockS, from, compassOffsetS: offsetS });
  expect(Math.abs(compass.samples.timeS[0] - (START_S + from))).toBeLessThan(2 * sigmaS);
});

test.each([
  ['a straight road', () => 45, {}, /too straight/],
  ['a steady circle', (t) => 9 * t, {}, /turn rate changes too little|fit alike/],
  ['repeated laps', (t) => 6 * t + 50 * Math.sin((t * Math.PI) / 30), {}, /fit alike/],
  ['another drive', winding, { headingAt: (t) => 200 * Math.sin(t / 3) }, /follows the turns at no offset/],
])('%s gives no offset, and says why', async (_, courseAt, options, reason) => {
  expect(estimateCompassOffset(await driveOf(courseAt, options))).toEqual({
    found: false,
    reason: expect.stringMatching(reason),
  });
});

const corpus = findCorpus();
describe.skipIf(!corpus)('on real drives', () => {
  // The lags of each set's SOURCE.md, with the compass moved to a clock that is 1000 s ahead.
  test.each([
    ['boat-taiohae-swing/pairs.csv', 7.6, 1],
    ['car-phone-sensorlogger/2025-03-01_16-46-39_pairs.csv', -0.5, 1],
  ])('%s gives its lag', async (path, lagS, toleranceS) => {
    const rows = readFileSync(join(corpus, 'compass', path), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const gnss = tableOf('t_s,speed_mps,course_deg', (row) => row.slice(0, 3), { points: rows });
    const compass = tableOf('t_s,heading_deg', (row) => [row[0] + 1000, row[3]], { points: rows });
    const { offsetS } = estimateCompassOffset(await driveOfFiles({ gnss, compass }));
    expect(Math.abs(offsetS + 1000 - lagS)).toBeLessThan(toleranceS);
  });
});
