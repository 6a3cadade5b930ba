import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SeededRandom } from '../../shared/math/statistics/random.ts';
import { azimuth, azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';

test('bare headings across north have their mean and sigma, and no figure in seconds', () => {
  const result = azimuthJson('calibrate', ...saveFiles({ log: '358\n359\n1\n2\n'.repeat(50) }));
  expect(result).toMatchObject({ samples: 200, sigmaMagDeg: expect.closeTo(1.58, 2), durationS: null, allan: [] });
  expect(Math.min(result.meanDeg, 360 - result.meanDeg)).toBeCloseTo(0, 6);
});

const SOFT = [
  [1.15, 0.08, -0.05],
  [0.08, 0.9, 0.04],
  [-0.05, 0.04, 1],
];
const HARD_UT = [120, -45, 300];
const sensed = (field) => SOFT.map((row, i) => row.reduce((sum, value, j) => sum + value * field[j], HARD_UT[i]));

/** A minute of turning about z in 48 µT, while the field's part along z follows `along`. With noise, and some spikes. */
function turnedByHand(along, turnsRadps = 1.3) {
  const random = new SeededRandom(1);
  const rows = Array.from({ length: 1500 }, (_, i) => {
    const [z, angle] = [along(i / 25), (turnsRadps * i) / 25];
    const field = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    const spike = turnsRadps && i % 400 === 7 ? 500 : 0;
    return [i / 25, ...sensed(field.map((part) => 48 * part)).map((value) => value + spike + 0.4 * random.gaussian())];
  });
  return saveFiles({ 'hand.csv': `time,mag_x_uT,mag_y_uT,mag_z_uT\n${rows.join('\n')}` })[0];
}

test('a sensor turned by hand gives a profile of version 2 that undoes its iron', () => {
  const log = turnedByHand((timeS) => Math.sin(0.23 * timeS));
  const { hand } = azimuthJson('calibrate', log, '--save-profile', `${log}.json`);
  expect(hand.coveredPercent).toBeGreaterThan(90);
  expect(hand.heldOutScatterPercent).toBeCloseTo((100 * 0.4) / 48, 0.7);
  expect(JSON.parse(readFileSync(`${log}.json`, 'utf8'))).toMatchObject({ version: 2, heading: 'field' });
  // Level on a heading of 60°, in a field that dips by 65°.
  const level = sensed([20 * Math.cos(Math.PI / 3), -20 * Math.sin(Math.PI / 3), 43]);
  const rows = Array.from({ length: 100 }, (_, i) => [i, ...level.map((value) => value + 0.01 * (i % 2))]);
  const [rest] = saveFiles({ 'rest.csv': `time,mag_x_uT,mag_y_uT,mag_z_uT\n${rows.join('\n')}` });
  expect(azimuthJson('calibrate', rest, '--profile', `${log}.json`).meanDeg).toBeCloseTo(60, 0);
});

test.each([
  ['on a table', (timeS) => 0.8 + 0.03 * Math.sin(timeS)],
  ['never far from upright', (timeS) => 0.75 + 0.25 * Math.sin(0.23 * timeS)],
])('a sensor turned %s gets no calibration, and is told how to turn', (_, along) => {
  const log = turnedByHand(along);
  expect(azimuthJson('calibrate', log).hand).toMatchObject({ threeAxis: null, problem: 'too-few-directions' });
  expect(azimuth('calibrate', log, '--save-profile', `${log}.json`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('about all three axes'),
  });
});

test('noise at rest is not taken for a sphere', () => {
  expect(
    azimuthJson(
      'calibrate',
      turnedByHand(() => 0.8, 0),
    ).hand,
  ).toBeNull();
});
