import { expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { headingsAt } from '../../../../shared/math/series/angle-series.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { syntheticDrive } from '../../../support/synthetic-drive.ts';

const column = (...values) => Float64Array.from(values);

test('headings are interpolated across north and a skipped second, but not across a gap or beyond the ends', () => {
  const timesS = column(0, 1, 2, 4, 5, 6, 30, 31);
  const headingsDeg = column(350, 358, 4, 8, 9, 10, 90, 91);
  expect([...headingsAt(column(-0.1, 1.5, 3, 18, 30, 31.1), timesS, headingsDeg)]).toEqual([
    Number.NaN,
    expect.closeTo(1),
    expect.closeTo(6),
    Number.NaN,
    90,
    Number.NaN,
  ]);
});

test('nothing is interpolated across a logged loss of the port, however short', () => {
  const drive = syntheticDrive([[60, 10]], { compassHz: 1, compassPhase: 0.5 });
  const unpairedS = (breaksS) => {
    const { series } = analyzeTrack({ ...drive, compass: { ...drive.compass, breaksS } }, analysisSettings());
    return [...series.timeS.filter((_, i) => Number.isNaN(series.headingDeg[i]))];
  };
  expect(unpairedS([])).toEqual([0]);
  expect(unpairedS([20.5, 41.5])).toEqual([0, 20, 41]);
});
