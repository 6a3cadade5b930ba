import { expect, test } from 'vitest';
import { addPair, emptyBandSums, meanDifferenceDeg, runningBands } from '../../../../renderer/state/live/band-sums.ts';

test('sorts pairs by speed, and leaves out those too slow or without a difference', () => {
  const sums = emptyBandSums(1, [0.5, 3, 7.5]);
  addPair(sums, 0.9, 50, 1);
  addPair(sums, 5, Number.NaN, 1);
  addPair(sums, 3, 4, 3);
  addPair(sums, 7, -3, 4);
  addPair(sums, 7.5, 2, 1);
  const [slow, middle, fast] = runningBands(sums, 0);
  expect(slow).toMatchObject({ minMps: 1, maxMps: 3, pairs: 0, rmsDeg: Number.NaN });
  expect(middle).toMatchObject({ pairs: 2, meanSpeedMps: 5, rmsDeg: Math.sqrt(12.5), predictedDeg: Math.sqrt(12.5) });
  expect(fast).toMatchObject({ maxMps: Number.POSITIVE_INFINITY, pairs: 1, rmsDeg: 2 });
});

test('removes the bias of a sensor that faces backwards, across ±180°', () => {
  const sums = emptyBandSums(1, []);
  for (const differenceDeg of [178, 179, -179, -178]) addPair(sums, 10, differenceDeg, 1);
  const biasDeg = meanDifferenceDeg(sums);
  expect(Math.abs(biasDeg)).toBeCloseTo(180, 9);
  expect(runningBands(sums, biasDeg)[0].rmsDeg).toBeCloseTo(Math.sqrt(2.5), 9);
});

test('has no bias before the first pair', () => {
  expect(meanDifferenceDeg(emptyBandSums(1, []))).toBeNaN();
});
