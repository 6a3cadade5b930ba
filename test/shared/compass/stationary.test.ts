import { expect, test } from 'vitest';
import { measureStationary } from '../../../shared/compass/stationary/stationary.ts';
import { SeededRandom } from '../../../shared/math/statistics/random.ts';
import { analyzeSynthetic } from '../../support/synthetic-drive.ts';

function atRest(headingAt: (timeS: number) => number, sigmaDeg = 0.5) {
  const random = new SeededRandom(1);
  const timesS = Float64Array.from({ length: 6000 }, (_, i) => i / 10);
  return measureStationary(
    timesS,
    timesS.map((timeS) => (headingAt(timeS) + sigmaDeg * random.gaussian() + 360) % 360),
  );
}

test('white noise about north has its sigma, and an Allan deviation that falls with the root of time', () => {
  const { meanDeg, sigmaMagDeg, allan, histogram, moved } = atRest(() => 0);
  expect(Math.min(meanDeg, 360 - meanDeg)).toBeLessThan(0.03);
  expect(sigmaMagDeg).toBeCloseTo(0.5, 1.5);
  for (const { tauS, deviationDeg } of allan.slice(0, 6))
    expect(deviationDeg * Math.sqrt(10 * tauS)).toBeCloseTo(0.5, 1);
  expect(histogram.counts.reduce((sum, count) => sum + count)).toBe(6000);
  expect(moved).toBe(false);
});

test('a ramp of 1° shows as 0.9° between the first and the last tenth, and is no movement', () => {
  expect(atRest((timeS) => 100 + timeS / 600, 0.1)).toMatchObject({ driftDeg: expect.closeTo(0.9, 1), moved: false });
});

test('a step of 5° is movement', () => {
  expect(atRest((timeS) => (timeS < 300 ? 100 : 105))).toMatchObject({
    moved: true,
    remarks: [{ kind: 'moved-at-rest' }],
  });
});

test('parked stretches are found, and each is taken about its own mean', () => {
  const { stationary, sigmaMagDeg, sigmaMagSource } = analyzeSynthetic(
    [
      [120, 0],
      [30, 8, 3],
      [8, 0],
      [30, 8],
      [120, 0],
    ],
    { sigmaMagDeg: 0.7 },
  );
  expect(stationary.spans).toHaveLength(2);
  expect([sigmaMagSource, sigmaMagDeg]).toEqual(['parked', expect.closeTo(0.7, 1)]);
});

test('a drive that never rests has no stationary sigma, which is no warning', () => {
  const { sigmaMagDeg, bands, warnings } = analyzeSynthetic([[100, 8]]);
  expect([sigmaMagDeg, bands[0].sigmaGnssDeg]).toEqual([Number.NaN, Number.NaN]);
  expect(warnings).toEqual([]);
});

test.each([
  [90, 0],
  [90, 0.5],
  [600, 0.5],
])(
  'over %i s, with a share of %f white, the interval holds the sigma of a compass that wanders over a minute',
  (durationS, whiteShare) => {
    const timesS = Float64Array.from({ length: 2 * durationS }, (_, i) => i / 2);
    const kept = Math.exp(-0.5 / 60);
    const held = Array.from({ length: 200 }, (_, seed) => {
      const random = new SeededRandom(seed + 1);
      let wander = random.gaussian();
      const headingsDeg = timesS.map(() => {
        wander = kept * wander + Math.sqrt(1 - kept * kept) * random.gaussian();
        return 100 + 0.5 * (Math.sqrt(1 - whiteShare) * wander + Math.sqrt(whiteShare) * random.gaussian());
      });
      const { low, high } = measureStationary(timesS, headingsDeg).sigmaIntervalDeg;
      return low <= 0.5 && 0.5 <= high;
    });
    expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(180);
  },
);
