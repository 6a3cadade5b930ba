import { expect, test } from 'vitest';
import { whyNoSigma, withBiasFor } from '../../../../renderer/screens/calibrate/model/profile-changes.ts';
import { profileSchema } from '../../../../shared/compass/profile/profile.ts';
import { measureStationary } from '../../../../shared/compass/stationary/stationary.ts';

test.each([
  [2, 0.3, 'it takes a minute at rest'],
  [300, 0, 'the heading never changed'],
  [60, 0.3, null],
])('%i s at rest, jittering by %f°: %s', (lengthS, jitterDeg, refusal) => {
  const timesS = Float64Array.from({ length: lengthS }, (_, i) => i);
  expect(whyNoSigma(measureStationary(timesS, (i) => 40 + jitterDeg * Math.sin(2 * i)))).toBe(refusal);
});

test.each([
  [-11, 7],
  // Measured with no declination, which the bias then holds.
  [null, 18],
])('a bias of 4° measured with a declination of %s becomes %i° under −14°', (declinationDeg, biasDeg) => {
  const profile = profileSchema.parse({
    version: 1,
    name: 'Van',
    biasDeg: 4,
    provenance: { declinationDeg, pairs: 500 },
  });
  expect(withBiasFor(profile, -14)).toMatchObject({ biasDeg, provenance: { declinationDeg: -14 } });
});
