import { expect, test } from 'vitest';
import { azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';

test('bare headings across north have their mean and sigma, and no figure in seconds', () => {
  const result = azimuthJson('calibrate', ...saveFiles({ log: '358\n359\n1\n2\n'.repeat(50) }));
  expect(result).toMatchObject({ samples: 200, sigmaMagDeg: expect.closeTo(1.58, 2), durationS: null, allan: [] });
  expect(Math.min(result.meanDeg, 360 - result.meanDeg)).toBeCloseTo(0, 6);
});
