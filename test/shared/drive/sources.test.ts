import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chooseTrack } from '../../../shared/drive/tracks/choose-track.ts';
import { summariseAngles } from '../../../shared/math/series/angles.ts';
import { allCompasses, withCompass } from '../../../shared/model/drive.ts';
import { driveOf, rmc, sentence } from '../../support/device-log.ts';
import { findCorpus } from '../../support/prerequisites.ts';

const corpus = findCorpus();
const seconds = Array.from({ length: 60 }, (_, second) => second);
const northward = (second: number, more = {}) => rmc(second, { course: '0.0', northM: 10.289 * second, ...more });
const distinct = (column?: Float64Array) => [...new Set(column)];

test.each([
  ['midway', (second: number) => (second < 30 ? 'GP' : 'GN')],
  ['every epoch', (second: number) => (second % 2 ? 'GP' : 'GN')],
  ['to that of an instrument system', (second: number) => (second < 30 ? 'GP' : 'II')],
])('a receiver that changes its talker %s is one device', (_, talkerAt) => {
  const drive = driveOf(seconds.map((second) => northward(second, { talker: talkerAt(second) })));
  expect([drive.tracks.receiver?.length, drive.warnings]).toEqual([60, []]);
});

test.each(['GN', 'II'])('a second receiver with the talker %s is named, and not blended', (talker) => {
  const log = seconds.flatMap((second) => [northward(second), northward(second, { talker, course: '5.0' })]);
  const drive = driveOf(log);
  expect(distinct(drive.tracks.receiver?.azimuthDeg)).toEqual([0]);
  expect(drive.warnings).toEqual([expect.stringContaining(`"GNSS", "${talker}". Only "GNSS" is used`)]);
  expect(distinct(driveOf(log, { receiver: talker }).tracks.receiver?.azimuthDeg)).toEqual([5]);
  expect(() => driveOf(log, { receiver: 'XX' })).toThrow(`Choose one of: GNSS, ${talker}`);
});

test('two receivers in one style are told apart by their positions', () => {
  const other = (second: number) => northward(second, { course: '1.0', northM: 10.289 * second + 4 });
  const drive = driveOf(seconds.flatMap((second) => [northward(second), other(second + 0.5)]));
  expect([drive.sources.receivers.length, distinct(drive.tracks.receiver?.azimuthDeg)]).toEqual([2, [0]]);
  const together = driveOf(seconds.flatMap((second) => [northward(second), other(second)]));
  expect(distinct(together.tracks.receiver?.azimuthDeg)).toEqual([0]);
  expect(together.warnings).toEqual([expect.stringContaining('two receivers under one sentence name')]);
});

test('of a gyro and a magnetic compass, the compass is chosen and named', () => {
  const drive = driveOf(seconds.flatMap(() => ['HEHDT,20.0,T', 'HEHDT,20.0,T', 'HCHDG,10.0,,,,'].map(sentence)));
  expect(distinct(drive.compass?.samples.headingDeg)).toEqual([10]);
  expect(drive.warnings).toEqual([expect.stringContaining('Only "HCHDG" is used')]);
});

test('a compass that learns the variation on the way is one device', () => {
  const drive = driveOf(seconds.map((second) => sentence(`HCHDG,10.0,,,${second < 20 ? ',' : '3.0,W'}`)));
  expect([drive.compass?.samples.length, drive.variationDeg, drive.warnings]).toEqual([60, -3, []]);
});

test('a log with only GGA falls back on position differences, and says what the receiver lacks', () => {
  const drive = driveOf(seconds.slice(10).map((s) => sentence(`GPGGA,1200${s},48${s}.0,N,01131.0,E,1,8,1,5,M,,M,,`)));
  expect(chooseTrack(drive, 'best').method).toBe('position');
  expect(() => chooseTrack(drive, 'receiver')).toThrow(/drive.log: the receiver reports no velocity/);
  expect(() => chooseTrack(drive, 'doppler')).toThrow(/no raw measurements/);
});

describe.skipIf(!corpus)('two compasses and two receivers under one sentence name each', () => {
  const log = () => readFileSync(`${corpus}/compass/stationary-moored-boats/la.reveuse.01.nmea`, 'latin1');
  const summary = (drive) => summariseAngles(drive.compass.samples.headingDeg);

  test('are told apart by their style', () => {
    const drive = driveOf(log());
    expect(drive.warnings).toEqual([expect.stringContaining('2 receiver'), expect.stringContaining('2 compass')]);
    expect(summary(drive)).toEqual({
      count: 3868,
      meanDeg: expect.closeTo(205.433, 3),
      sigmaDeg: expect.closeTo(0.0212, 4),
    });
    expect(summary(driveOf(log(), { compass: '$HCHDG #2' })).sigmaDeg).toBeCloseTo(0.0821, 4);
  });

  test('are told apart by their values when the style is the same', () => {
    const alike = log().replace(/\$(HCHDG,[\d.]+),.*/g, (_, start) => sentence(`${start},,,,`).trim());
    expect(summary(driveOf(alike))).toMatchObject({ count: 3868, sigmaDeg: expect.closeTo(0.0212, 4) });
  });
});

test('every heading source is on the time scale of the epochs, and can stand in for the chosen one', () => {
  const drive = driveOf(
    seconds.flatMap((second) => [sentence('HEHDT,20.0,T'), sentence('HCHDG,10.0,,,3.0,W'), rmc(second)]),
  );
  expect(allCompasses(drive).map(({ source }) => source.name)).toEqual(['HCHDG', 'HEHDT']);
  const other = withCompass(drive, 'HEHDT');
  expect([distinct(other.compass.samples.headingDeg), other.alignment]).toEqual([[20], 'line-order']);
  expect(other.compass.samples.timeS).toEqual(drive.tracks.receiver.timeS);
  expect(withCompass(other, 'HCHDG').compass).toEqual(drive.compass);
});

test('a stated variation of zero is unknown', () => {
  const log = (variation: string) => [sentence(`HCHDG,10.0,,,${variation},E`), rmc(0, { tail: '0.0,E,A' })];
  expect([driveOf(log('0.0')).variationDeg, driveOf(log('2.5')).variationDeg]).toEqual([Number.NaN, 2.5]);
});
