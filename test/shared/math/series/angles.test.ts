import { expect, test } from 'vitest';
import { interpolateAngleDeg, summariseAngles, wrap180Deg, wrap360Deg } from '../../../../shared/math/series/angles.ts';

test('angles on both sides of north have their mean at north', () => {
  const { meanDeg, sigmaDeg } = summariseAngles([358, 359, 1, 2]);
  expect(wrap180Deg(meanDeg)).toBeCloseTo(0, 9);
  expect(sigmaDeg).toBeCloseTo(1.58, 2);
});

test('opposite angles have no mean', () => {
  expect(summariseAngles([90, 270]).meanDeg).toBeNaN();
});

test('wrapping keeps the lower edge and drops the upper', () => {
  expect([360, -1e-15, -90, 725].map(wrap360Deg)).toEqual([0, 0, 270, 5]);
  expect([180, -180, 190].map(wrap180Deg)).toEqual([-180, -180, -170]);
});

test('interpolation takes the short way across north', () => {
  expect(interpolateAngleDeg(350, 10, 0.75)).toBe(5);
});
