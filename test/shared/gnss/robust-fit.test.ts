import { expect, test } from 'vitest';
import { RobustFit } from '../../../shared/gnss/solver/robust-fit.ts';

// Each satellite sends three signals, so most sets of four leave an unknown open.
test('an outlier among few satellites never leaves a covariance that is unknown or too good to be true', () => {
  const sigmaMps = 0.1;
  for (let satellites = 4; satellites <= 9; satellites++) {
    for (let outlier = 0; outlier < 3 * satellites; outlier++) {
      const fit = new RobustFit();
      for (let i = 0; i < 3 * satellites; i++) {
        const [azimuthRad, elevationRad] = [2.4 * Math.floor(i / 3), 0.3 + ((0.53 * Math.floor(i / 3)) % 1.1)];
        const level = Math.cos(elevationRad);
        const errorMps = sigmaMps * Math.sin(7 * i) + (i === outlier ? 3 : 0);
        const [east, north] = [level * Math.sin(azimuthRad), level * Math.cos(azimuthRad)];
        fit.assume(east, north, Math.sin(elevationRad), 1, errorMps, sigmaMps ** 2);
      }
      expect(fit.solve()).toBe(true);
      const [[east, both], [, north]] = fit.covariance;
      // No estimate beats the mean of all the signals, and a sound one is within a few metres a second.
      for (const variance of [east, north, (east * north - both ** 2) / north]) {
        expect(variance).toBeGreaterThan(sigmaMps ** 2 / (3 * satellites));
        expect(variance).toBeLessThan(100);
      }
    }
  }
});
