import { expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';

test("the paper's Table 1 is printed to its last digit", () => {
  const rows = azimuth('predict').stdout.split('\n').slice(2, 8);
  expect(rows.map((row) => row.split(/ +/).join(' '))).toEqual([
    '1 17.19 2.86',
    '2 8.59 1.43',
    '5 3.44 0.57',
    '10 1.72 0.29',
    '20 0.86 0.14',
    '30 0.57 0.10',
  ]);
});

test('half a degree needs 34.4 m/s, and 10 m of orbit error gives 1.6 mm/s', () => {
  const result = azimuthJson('predict', '--sigma-v', '0.3', '--accuracy', '0.5', '--orbit-error', '10');
  expect(result.predictions[0].speedNeeded[0].speedMps).toBeCloseTo(34.4, 1);
  expect(result.orbitErrorBounds[0].rangeRateErrorMps).toBeCloseTo(0.0016, 6);
});
