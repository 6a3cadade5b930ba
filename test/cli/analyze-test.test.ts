import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const paperLog = () => saveFiles({ 'drive.nmea': simulatedLog({ scenario: 'paper', restS: 60, durationS: 300 }) })[0];
const PLAN = { restS: 50, legs: [{ speedMps: 5, usableS: 40 }] };
const definition = (more = {}) =>
  saveFiles({
    'test.json': JSON.stringify({ version: 1, name: 'Ours', plan: PLAN, limits: { maxRmsDeg: 4 }, ...more }),
  })[0];

test.each([
  [['--limit-rms', '10'], 0],
  [['--limit-rms', '0.1'], 2],
  [['--limit-rms', '10', '--include', '100:103'], 3],
  [[], 1],
])('--strict with %j exits with %i', (limit, status) => {
  expect(azimuth('analyze', paperLog(), '--strict', ...limit).status).toBe(status);
});

test('a fail without --strict exits with 0', () => {
  expect(azimuth('analyze', paperLog(), '--limit-rms', '0.1')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\nFAIL/),
  });
});

describe('a test definition', () => {
  test('gives the selection and the limits, and a flag overrides it', () => {
    const file = definition({ minSpeedMps: 4 });
    const { settings, passed, bands } = azimuthJson('analyze', paperLog(), '--test', file, '--limit-sigma-mag', '2');
    expect([settings.test, passed, bands[0].minMps]).toEqual(['Ours', true, 4]);
    expect(settings.limits).toMatchObject({ maxRmsDeg: 4, maxSigmaMagDeg: 2 });
  });

  test('cannot be passed by a drive that is short of its plan', () => {
    const { passed, passedReason } = azimuthJson('analyze', paperLog(), '--test', 'paper');
    expect([passed, passedReason]).toEqual([null, expect.stringMatching(/the rest has .* of its 1:00:00/i)]);
  });

  test.each([
    [{ limits: { maxRms: 2 } }, /test\.json is not a test definition \(limits: .*maxRms/],
    [{ version: 2 }, /version 2\. Update/],
  ])('with %j is refused', (fault, message) => {
    expect(azimuth('analyze', paperLog(), '--test', definition(fault))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});
