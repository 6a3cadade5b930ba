import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blankTrackRow, deriveAzimuth } from '../../../../shared/azimuth/azimuth.ts';
import { smoothTrack } from '../../../../shared/azimuth/filter/smoother.ts';
import { horizontalOffsetM } from '../../../../shared/gnss/geodesy.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { ROW_METHODS } from '../../../../shared/model/track.ts';
import { errorsAgainst, filterLive, measuredRows, scriptedTruth, TOWN, toRows, toTrack } from './scripted-drive.ts';

const smooth = (rows) => toRows(smoothTrack(toTrack(rows)));
const town = { 1: scriptedTruth(TOWN, 1), 10: scriptedTruth(TOWN, 0.1) };

function withError(row, eastMps, northMps) {
  return deriveAzimuth({ ...row, veMps: row.veMps + eastMps, vnMps: row.vnMps + northMps });
}

describe.each([
  { name: 'the smoother', run: smooth, gain: { 1: 0.75, 10: 0.35 } },
  { name: 'the live filter', run: filterLive, gain: { 1: 1, 10: 0.6 } },
])('$name', ({ run, gain }) => {
  test.each([1, 10])('improves azimuth and position on a town drive at %i Hz', (hertz) => {
    const rows = measuredRows(town[hertz]);
    const [before, after] = [rows, run(rows)].map((each) => errorsAgainst(town[hertz], each));
    expect(after.rmsDeg).toBeLessThan(gain[hertz] * before.rmsDeg);
    expect(after.positionRmsM).toBeLessThan(before.positionRmsM / 3);
    expect(after.within2Sigma).toBeGreaterThan(0.9);
  });

  test('does not round off the turns of a precise source', () => {
    expect(errorsAgainst(town[1], run(measuredRows(town[1], { sigmaMps: 0.01 }))).worstDeg).toBeLessThan(0.4);
  });

  test('claims no gain from errors that last, as those of a smoothing receiver do', () => {
    const { within2Sigma } = errorsAgainst(town[10], run(measuredRows(town[10], { correlationS: 3 })));
    expect(within2Sigma).toBeGreaterThan(0.88);
  });

  test('follows the turns of a smooth source that states a large sigma', () => {
    const variances = { varianceEastM2ps2: 0.6, varianceNorthM2ps2: 0.6 };
    const rows = measuredRows(town[1], { sigmaMps: 0.02 }).map((row) => ({ ...row, ...variances }));
    expect(errorsAgainst(town[1], run(rows), 5).worstDeg).toBeLessThan(3);
  });

  test('stays with the positions when the speed is 3% off', () => {
    const truth = scriptedTruth(
      [
        [10, 30, 0],
        [300, 30, 0],
      ],
      1,
    );
    const rows = measuredRows(truth).map((row) => withError(row, 0.03 * row.veMps, 0.03 * row.vnMps));
    expect(errorsAgainst(truth, run(rows)).positionRmsM).toBeLessThan(10);
  });

  test('finds the sigma of a source that states none', () => {
    const errors = errorsAgainst(town[10], run(measuredRows(town[10], { stated: false, sigmaMps: 0.3 })));
    expect(errors.within2Sigma).toBeGreaterThan(0.9);
    expect(errors.rmsDeg).toBeLessThan(1);
  });

  test('gives no azimuth at a standstill, and that of the motion in reverse', () => {
    const rows = run(measuredRows(town[10], { sigmaMps: 0.05 }));
    const parked = rows.filter((_, i) => Math.abs(town[10][i].speedMps) < 0.01);
    expect(parked.length).toBeGreaterThan(250);
    expect(parked.filter((row) => !Number.isNaN(row.azimuthDeg))).toEqual([]);
    const reversing = town[10].flatMap((real, i) =>
      real.speedMps < -1.5 ? [real.azimuthDeg - rows[i].azimuthDeg] : [],
    );
    expect(reversing.length).toBeGreaterThan(50);
    expect(Math.max(...reversing.map((errorDeg) => Math.abs(wrap180Deg(errorDeg))))).toBeLessThan(4);
  });

  test('takes a parked receiver with a speed and no course as parked', () => {
    const rows = measuredRows(town[1]).map((row, i) =>
      Math.abs(town[1][i].speedMps) < 0.1 ? { ...blankTrackRow(), timeS: row.timeS, speedMps: 0.01 } : row,
    );
    expect(run(rows)[160].speedMps).toBeLessThan(0.05);
    expect(errorsAgainst(town[1], run(rows)).rmsDeg).toBeLessThan(0.6);
  });

  test('gates outliers of velocity and position', () => {
    const rows = measuredRows(town[10]).map((row, i) =>
      i % 23 === 7 ? { ...withError(row, 3, -2), latDeg: row.latDeg + 0.002 } : row,
    );
    const errors = errorsAgainst(town[10], run(rows));
    expect(errors.rmsDeg).toBeLessThan(0.4);
    expect(errors.positionRmsM).toBeLessThan(1);
  });

  test('gates a gross outlier even at 1 Hz', () => {
    const rows = measuredRows(town[1]).map((row, i) => (i === 110 ? withError(row, 0, 15) : row));
    expect(Math.abs(wrap180Deg(rows[110].azimuthDeg - town[1][110].azimuthDeg))).toBeGreaterThan(25);
    expect(Math.abs(wrap180Deg(run(rows)[110].azimuthDeg - town[1][110].azimuthDeg))).toBeLessThan(3);
  });

  test.each([1, 0.1])('follows an emergency stop and a slalom, sampled every %f s', (stepS) => {
    const slalom = Array.from({ length: 8 }, (_, i) => [2, 20, i % 2 ? 25 : -25]);
    const truth = scriptedTruth([[10, 30, 0], [30, 30, 0], [3, 2, 0], [6, 20, 0], [20, 20, 0], ...slalom], stepS);
    const rows = run(measuredRows(truth));
    const lost = rows.filter((row, i) => Math.hypot(row.veMps - truth[i].veMps, row.vnMps - truth[i].vnMps) > 1);
    expect(lost.length * stepS).toBeLessThanOrEqual(2);
  });

  test('follows positions that jump and stay', () => {
    const rows = measuredRows(town[1]).map((row, i) => (i >= 100 ? { ...row, latDeg: row.latDeg + 0.01 } : row));
    const offset = horizontalOffsetM(rows[120], run(rows)[120]);
    expect(Math.hypot(offset.eastM, offset.northM)).toBeLessThan(12);
  });

  test('bridges a missing epoch, and carries nothing across a gap', () => {
    const blank = (row) => ({ ...blankTrackRow(), timeS: row.timeS });
    const rows = measuredRows(town[1]).map((row, i) => (i === 40 || (i >= 90 && i < 120) ? blank(row) : row));
    const filtered = run(rows);
    expect(Math.abs(wrap180Deg(filtered[40].azimuthDeg - town[1][40].azimuthDeg))).toBeLessThan(1);
    expect(filtered.slice(95, 120).every((row) => Number.isNaN(row.veMps) && Number.isNaN(row.latDeg))).toBe(true);
    const mirrored = run(rows.map((row, i) => (i < 90 ? { ...row, veMps: -row.veMps, lonDeg: -row.lonDeg } : row)));
    expect(mirrored[120].azimuthDeg).toBeCloseTo(filtered[120].azimuthDeg, 6);
    expect(mirrored[120].lonDeg).toBeCloseTo(filtered[120].lonDeg, 9);
  });

  test('crosses the antimeridian, and the far north', () => {
    for (const start of [
      { latDeg: -17, lonDeg: 179.995 },
      { latDeg: 85, lonDeg: 0 },
    ]) {
      const truth = scriptedTruth(TOWN, 1, start);
      expect(errorsAgainst(truth, run(measuredRows(truth))).positionRmsM).toBeLessThan(1.5);
    }
  });

  test('gives one row for each, with no infinite value, whatever the rows hold', () => {
    const maybe = (most) => fc.oneof(fc.constantFrom(Number.NaN, 0), fc.double({ min: -most, max: most, noNaN: true }));
    const record = fc.record({
      stepS: fc.constantFrom(0.001, 0.1, 1, 9),
      ve: maybe(300),
      vn: maybe(300),
      sigma: maybe(50),
      lat: maybe(89),
    });
    fc.assert(
      fc.property(fc.array(record, { maxLength: 60, size: 'max' }), (records) => {
        let timeS = 0;
        const rows = records.map(({ stepS, ve, vn, sigma, lat }) => {
          timeS += stepS;
          const variances = { varianceEastM2ps2: sigma ** 2, varianceNorthM2ps2: sigma ** 2 };
          return deriveAzimuth({
            ...blankTrackRow(),
            timeS,
            veMps: ve,
            vnMps: vn,
            latDeg: lat,
            lonDeg: lat,
            ...variances,
          });
        });
        fc.pre(rows.some((row) => row.speedMps >= 0));
        const filtered = run(rows);
        expect(filtered.map((row) => row.timeS)).toEqual(rows.map((row) => row.timeS));
        expect(filtered.flatMap(Object.values).filter((value) => Math.abs(value) === Infinity)).toEqual([]);
        expect(filtered.filter((row, i) => rows[i].speedMps >= 0 && Number.isNaN(row.speedMps))).toEqual([]);
        expect(filtered.every((row) => ROW_METHODS[row.method] === 'filter')).toBe(true);
      }),
    );
  });
});

test('the smoother tells a small outlier at 1 Hz from the start of a turn', () => {
  const rows = measuredRows(town[1]).map((row, i) => (i % 17 === 5 ? withError(row, 2, -1.5) : row));
  expect(errorsAgainst(town[1], smooth(rows)).worstDeg).toBeLessThan(2.5);
});

test('the smoother derives an azimuth from positions alone', () => {
  const rows = measuredRows(town[1], { sigmaM: 0.3 }).map(({ timeS, latDeg, lonDeg }) => ({ timeS, latDeg, lonDeg }));
  const errors = errorsAgainst(town[1].slice(0, -1), smooth(rows).slice(0, -1), 5);
  expect(errors.rmsDeg).toBeLessThan(1.2);
});

test('the blocks of a long track join without a seam', () => {
  const rows = measuredRows(scriptedTruth(Array(4).fill(TOWN).flat(), 0.1));
  const [whole, part] = [smooth(rows).slice(7990, 8010), smooth(rows.slice(7000, 9000)).slice(990, 1010)];
  for (const [i, row] of whole.entries()) expect(row.azimuthDeg).toBeCloseTo(part[i].azimuthDeg, 2);
});
