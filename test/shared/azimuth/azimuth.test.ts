import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { azimuthDeg, azimuthSigmaDeg } from '../../../shared/azimuth/azimuth.ts';
import { chooseTrack } from '../../../shared/drive/tracks/choose-track.ts';
import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { driveOf, rmc } from '../../support/device-log.ts';
import { findCorpus } from '../../support/prerequisites.ts';

const corpus = findCorpus();

test('the azimuth is right in all four quadrants', () => {
  const velocities = [
    [1, 1],
    [1, -1],
    [-1, -1],
    [-1, 1],
  ];
  expect(velocities.map(([veMps, vnMps]) => azimuthDeg({ veMps, vnMps }))).toEqual([45, 135, 225, 315]);
});

test('only the error across the track counts', () => {
  const alongNorthEast = { varianceEastM2ps2: 0.5, varianceNorthM2ps2: 0.5, covarianceEastNorthM2ps2: 0.5 };
  expect(azimuthSigmaDeg({ veMps: 6, vnMps: 6 }, alongNorthEast)).toBe(0);
  expect(azimuthSigmaDeg({ veMps: 6, vnMps: -6 }, alongNorthEast)).toBeCloseTo(180 / Math.PI / Math.hypot(6, 6), 9);
});

test('position differences bridge a skipped second, but no gap', () => {
  const log = [0, 1, 2, 4, 5, 60, 61, 62].map((second) => rmc(second, { northM: 10 * second }));
  const speedsMps = [...chooseTrack(driveOf(log), 'position').track.speedMps].map(
    (speedMps) => Math.round(speedMps * 10) / 10,
  );
  expect(speedsMps).toEqual([Number.NaN, 10, 10, 10, Number.NaN, Number.NaN, 10, Number.NaN]);
});

describe.skipIf(!corpus)('a car that logged only GGA', () => {
  test('has the courses of the reference', () => {
    const folder = `${corpus}/compass/car-circles-vn100`;
    const { position } = driveOf(readFileSync(`${folder}/gga.nmea`)).tracks;
    const rows = readFileSync(`${folder}/pairs.csv`, 'utf8').trim().split('\n').slice(1);
    const errorsDeg = rows.map((row, i) =>
      Math.abs(wrap180Deg(position.azimuthDeg[i + 3] - Number(row.split(',')[2]))),
    );
    expect(Math.max(...errorsDeg)).toBeLessThan(0.01);
  });
});
