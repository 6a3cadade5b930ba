import { expect, test } from 'vitest';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { averagedField, LEVEL_AXES } from '../../../shared/compass/magnetometer/averaged-field.ts';
import { TableBuilder } from '../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../../shared/model/compass.ts';
import { ROW_METHODS } from '../../../shared/model/track.ts';
import { analyzeTrack } from '../../../shared/output/answer/analyze-track.ts';
import { type Leg, syntheticDrive } from '../../support/synthetic-drive.ts';

function averaged(timesS: number[], fieldAt: (timeS: number) => number) {
  const rows = new TableBuilder(COMPASS_COLUMNS);
  for (const timeS of timesS) rows.push({ timeS, fieldX: fieldAt(timeS), fieldY: 1, fieldZ: 40 });
  return averagedField({ source: null, samples: rows.toTable() }, LEVEL_AXES, false, 2);
}

const tenHz = (fromS, toS) => Array.from({ length: 10 * (toS - fromS) + 1 }, (_, i) => fromS + i / 10);

test('a ramp is not delayed, even beside a gap, and the gap stays one', () => {
  const { samples, breaksS } = averaged([...tenHz(0, 10), ...tenHz(13, 20)], (timeS) => 5 + 3 * timeS);
  expect([...samples.fieldX]).toEqual([...samples.timeS].map((timeS) => expect.closeTo(5 + 3 * timeS, 6)));
  expect([samples.timeS.some((timeS) => timeS > 10 && timeS < 13), breaksS]).toEqual([false, [13]]);
});

test('a shake of whole periods in the span is gone', () => {
  const { samples } = averaged(tenHz(0, 10), (timeS) => 20 + Math.sin(2 * Math.PI * timeS + 1));
  expect(samples.fieldX[samples.timeS.indexOf(5)]).toBeCloseTo(20, 6);
});

test.each([
  ['position', 2, 1.2],
  ['doppler', 0, 3.5],
] as const)(
  'against a %s velocity the field is averaged over %i s, after calibration only',
  (method, overS, mostDeg) => {
    const legs: Leg[] = [
      [60, 0],
      [300, 10, 3],
      [300, 10, -3],
    ];
    const input = syntheticDrive(legs, { sigmaMagDeg: 3 });
    input.track.method = new Float64Array(input.track.length).fill(ROW_METHODS.indexOf(method));
    const { calibrated, rmsDeg, azimuthQuality } = analyzeTrack(input, analysisSettings({ heading: 'field' }));
    expect([calibrated.averagedOverS, rmsDeg]).toEqual([overS, expect.closeTo(3, 0.3)]);
    expect(calibrated.heldOutRmsDeg).toBeLessThan(mostDeg);
    // Only the noise that averaging leaves is subtracted, so the receiver's 0.29° stays within reach.
    expect(azimuthQuality.bands[0].sigmaGnssIntervalDeg.high).toBeGreaterThan(0.29);
  },
);
