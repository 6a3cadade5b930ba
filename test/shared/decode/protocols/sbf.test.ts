import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { NOON_UTC_S, rmc } from '../../../support/device-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';
import { decodeAll, sbfBlock } from './wire.ts';

const corpus = findCorpus();
const UNKNOWN = -2e10;
const floats = (at, values) => values.map((value, i) => [at + 4 * i, 'FloatLE', value]);
const doubles = (at, values) => values.map((value, i) => [at + 8 * i, 'DoubleLE', value]);
const pvt = (mode, error, velocity, second = 0) =>
  sbfBlock(
    4007,
    96,
    [
      [14, 'UInt8', mode],
      [15, 'UInt8', error],
      ...doubles(16, [Math.PI / 4, Math.PI / 18, 550]),
      ...floats(44, velocity),
      [74, 'UInt8', 21],
    ],
    second,
  );
const attitude = (mode, headingDeg) => sbfBlock(5938, 44, [[16, 'UInt16LE', mode], ...floats(20, [headingDeg])]);

test.each([1, 1000])('a solution takes the sigma that follows it, between sentences (chunks of %i)', (chunkBytes) => {
  const sink = decodeAll([pvt(4, 0, [3, -4, 0.5]), sbfBlock(5908, 56, floats(16, [0.25, 0.25])), rmc(1)], chunkBytes);
  expect(sink.fixes).toMatchObject([
    {
      timeS: NOON_UTC_S,
      latDeg: 45,
      lonDeg: 10,
      speedMps: 5,
      courseDeg: expect.closeTo(306.87, 2),
      sigmaVelocityMps: 0.5,
    },
    { timeS: NOON_UTC_S + 1 },
  ]);
  expect([sink.fixes[0].quality, sink.tally().skipped]).toEqual([FIX_QUALITY.rtkFixed, {}]);
});

test('an error is no fix, and a do-not-use velocity is unknown', () => {
  const { fixes } = decodeAll([pvt(0, 1, [3, 4, 0]), pvt(1, 0, [UNKNOWN, UNKNOWN, UNKNOWN], 1)]);
  expect(fixes).toMatchObject([{ quality: FIX_QUALITY.none }, { latDeg: 45, speedMps: Number.NaN }]);
});

test('PVTCartesian is turned into local axes', () => {
  const onTheEquator = [[14, 'UInt8', 1], ...doubles(16, [0, 6378137, 0]), ...floats(44, [-2, 0, 2])];
  expect(decodeAll(sbfBlock(4006, 96, onTheEquator)).fixes).toMatchObject([
    { lonDeg: 90, courseDeg: expect.closeTo(45, 9) },
  ]);
});

test('AttEuler counts with fixed ambiguities only', () => {
  const { samples } = decodeAll([attitude(2, 201.5), attitude(1, 80), attitude(0, UNKNOWN), attitude(4, UNKNOWN)]);
  expect(samples).toMatchObject([{ headingDeg: 201.5, utcS: NOON_UTC_S, source: { name: 'SBF AttEuler' } }]);
});

test('INSNavGeod has only the parts that its list names', () => {
  const [attitudeAndVelocity, place] = [0b1010, doubles(20, [Math.PI / 4, 0.1, 550])];
  const block = (error) =>
    sbfBlock(
      4226,
      80,
      [[15, 'UInt8', error], ...place, [54, 'UInt16LE', attitudeAndVelocity], ...floats(56, [88.5, 1, 2, 6, 0, 0])],
      error,
    );
  const { fixes, samples } = decodeAll([block(0), block(20)]);
  expect(fixes).toMatchObject([
    { source: 'INS', courseDeg: 90, quality: FIX_QUALITY.estimated },
    { quality: FIX_QUALITY.none },
  ]);
  expect(samples).toMatchObject([{ headingDeg: 88.5, source: { kind: 'inertial' } }]);
});

test('ExtSensorMeas gives accelerations and rates', () => {
  const sets = [...doubles(20, [0.1, 0.2, -9.8]), [46, 'UInt8', 1], ...doubles(48, [1, 2, 3])];
  const { inertials } = decodeAll(sbfBlock(4050, 72, [[14, 'UInt8', 2], [15, 'UInt8', 28], ...sets]));
  expect(inertials).toMatchObject([{ accelerationZ: -9.8, rateX: 1, rateZ: 3, utcS: NOON_UTC_S }]);
});

describe.skipIf(!corpus)('a real receiver', () => {
  test('agrees with pysbf2, and has no heading', () => {
    const folder = `${corpus}/logs/sbf-static`;
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
    const sink = decodeAll(readFileSync(`${folder}/${expected.file}`), 100);
    const { time, latDeg, lonDeg } = expected.firstFix;
    const { read, ignored, skipped } = sink.tally();
    const sum = (counts) => Object.values(counts).reduce((total, count) => total + count);
    expect([sum(read) + sum(ignored), skipped, sink.samples]).toEqual([sum(expected.blocksById), {}, []]);
    expect(sink.fixes).toHaveLength(expected.fixes);
    expect(sink.fixes[0]).toMatchObject({
      timeS: Date.parse(time) / 1000,
      latDeg: expect.closeTo(latDeg, 7),
      lonDeg: expect.closeTo(lonDeg, 7),
    });
    expect(sink.identity).toEqual({ name: 'GNSS', model: 'mosaic-H', serialNumber: '3679709', firmware: '4.12.1' });
  });
});
