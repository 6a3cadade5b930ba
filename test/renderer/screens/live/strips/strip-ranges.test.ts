import { expect, test } from 'vitest';
import { stripRanges, turnInto } from '../../../../../renderer/screens/live/strips/strip-lines.ts';

const line = (values) => values.map((y, x) => ({ x, y }));
const rangesOf = (lines) => stripRanges({ azimuth: [], heading: [], difference: [], speed: [], ...lines });

test('a steady course about north is drawn close up, as one line', () => {
  const azimuth = line([358, 359, 360, Number.NaN, 0, 1, 2]);
  const { angle } = rangesOf({ azimuth });
  turnInto(azimuth, angle);
  expect(angle).toEqual({ min: 340, max: 380 });
  expect(azimuth.map(({ y }) => y)).toEqual([358, 359, 360, Number.NaN, 360, 361, 362]);
});

test('the whole turn is shown for a turning vehicle, a backward sensor and no data', () => {
  for (const lines of [{ azimuth: line([10, 90, 170]) }, { azimuth: line([10]), heading: line([190]) }, {}]) {
    expect(rangesOf(lines).angle).toEqual({ min: 0, max: 360 });
  }
});

test('one spike does not set the axis of the differences', () => {
  const difference = line(Array.from({ length: 200 }, (_, i) => (i === 50 ? 170 : -3)));
  expect(rangesOf({ difference }).difference).toEqual({ min: -5, max: 5 });
});
