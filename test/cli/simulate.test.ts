import { join } from 'node:path';
import { expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

test('the same seed gives the same bytes, and another gives others', () => {
  const [first, again, other] = ['1', '1', '2'].map((seed) =>
    azimuth('simulate', 'town', '--duration', '20', '--seed', seed),
  );
  expect(first.stdout).toMatch(/^\$G.RMC/m);
  expect(again.stdout).toBe(first.stdout);
  expect(other.stdout).not.toBe(first.stdout);
});

test.each([
  ['nmea', 'hdg'],
  ['ubx', 'witmotion'],
  ['raw', 'vectornav'],
  ['nmea', 'hmr3000'],
  ['nmea', 'os5000'],
  ['ubx', 'text'],
])('a town drive recorded as %s and %s returns its lag, bias and deviation', (gnss, compass) => {
  const path = join(scratchFolder(), 'town.azdb');
  azimuth(
    'simulate',
    'town',
    '--gnss-format',
    gnss,
    '--compass-format',
    compass,
    '--latency',
    '0.6',
    '--bias',
    '-3',
    '-o',
    path,
  );
  const { simulated, refined } = azimuthJson('analyze', path, '--refine', '--exclude-reversing');
  expect(simulated).toBe(true);
  expect(refined).toMatchObject({
    latencyS: expect.closeTo(0.6, 1),
    biasDeg: expect.closeTo(-3, 0.5),
    deviation: { bDeg: expect.closeTo(2.5, 0.5), cDeg: expect.closeTo(-1.5, 0.5) },
  });
});
