import { expect, test } from 'vitest';
import { repeatability } from '../../../../shared/analysis/campaign.ts';

const run = (estimatedBiasDeg, more = {}) => ({
  error: null,
  follows: true,
  declinationDeg: 3,
  deviation: null,
  estimatedBiasDeg,
  ...more,
});
const curve = (bDeg) => ({ deviation: { bDeg, cDeg: 1, dDeg: 0, eDeg: 0 } });

test('the bias of a sensor that faces backwards repeats across 180°', () => {
  const { bias } = repeatability([run(179), run(-180), run(-179)]);
  expect([Math.abs(bias.meanDeg), bias.sigmaDeg, bias.rangeDeg]).toEqual(
    [180, 1, 2].map((deg) => expect.closeTo(deg, 6)),
  );
});

test('a run is left out if it failed, its compass was dead, or its bias holds the declination', () => {
  const doubtful = [{ error: 'unreadable' }, run(90, { follows: false }), run(7, { declinationDeg: Number.NaN })];
  expect(repeatability([run(1), run(3), ...doubtful]).bias).toMatchObject({ runs: 2, meanDeg: expect.closeTo(2, 6) });
  expect(repeatability([run(1), ...doubtful])).toEqual({ bias: null, deviation: null });
});

test('curves whose sine terms have a sigma of 1° differ by 0.707° over all headings', () => {
  const { deviation } = repeatability([run(0, curve(2)), run(0, curve(3)), run(0, curve(4)), run(0)]);
  expect(deviation).toMatchObject({ runs: 3, mean: { bDeg: 3, cDeg: 1 }, sigmaDeg: expect.closeTo(Math.SQRT1_2, 6) });
});
