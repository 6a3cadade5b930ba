import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ubxFrame } from '../../../../shared/decode/protocols/ubx/frame.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { driveOf, NOON_UTC_S, rmc, sentence } from '../../../support/device-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';
import { decodeAll, NOON, packed } from './wire.ts';

const corpus = findCorpus();
const MOVING_BASE_FIXED = 0x137;
const relposned = (flags, headingDeg, second = 0) =>
  ubxFrame(
    0x01,
    0x3c,
    packed(64, [
      [0, 'UInt8', 1],
      [4, 'UInt32LE', (NOON.towS + second) * 1000],
      [24, 'Int32LE', headingDeg * 1e5],
      [52, 'UInt32LE', 40_000],
      [60, 'UInt32LE', flags],
    ]),
  );

test.each([
  ['a fixed base', MOVING_BASE_FIXED & ~0x20],
  ['float ambiguities', MOVING_BASE_FIXED ^ 0x18],
  ['no valid heading', MOVING_BASE_FIXED & ~0x100],
  ['no valid baseline', MOVING_BASE_FIXED & ~0x04],
])('NAV-RELPOSNED with %s is no heading', (_, flags) => {
  expect(decodeAll([relposned(flags, 10), relposned(MOVING_BASE_FIXED, 20)]).samples).toMatchObject([
    { headingDeg: 20 },
  ]);
});

test("the M8P's NAV-RELPOSNED has only the baseline, in centimetres and tenths of a millimetre", () => {
  const payload = packed(40, [
    [8, 'Int32LE', -100],
    [12, 'Int32LE', 100],
    [21, 'Int8', 50],
    [36, 'UInt32LE', 0x37],
  ]);
  expect(decodeAll(ubxFrame(0x01, 0x3c, payload)).samples[0].headingDeg).toBeCloseTo(134.857, 3);
});

test('a heading that follows its sentence belongs to that epoch, not to the next', () => {
  const log = Array.from({ length: 10 }, (_, second) => [rmc(second), relposned(MOVING_BASE_FIXED, second, second)]);
  const { samples } = driveOf(log.flat()).compass;
  expect([...samples.timeS].map((timeS) => timeS - NOON_UTC_S)).toEqual([...samples.headingDeg]);
  expect(samples.headingDeg.at(-1)).toBe(9);
});

test('an attitude that is not yet known is no heading', () => {
  const attitude = (accuracyDeg) => ubxFrame(0x01, 0x05, packed(32, [[28, 'UInt32LE', accuracyDeg * 1e5]]));
  const unflagged = ubxFrame(
    0x01,
    0x17,
    packed(116, [
      [25, 'UInt8', 0x1b],
      [80, 'Int32LE', 5e5],
    ]),
  );
  expect(decodeAll([attitude(0), attitude(180), unflagged, attitude(1)]).samples).toMatchObject([{ headingDeg: 0 }]);
});

test('MON-VER, SEC-UNIQID and TXT name the receiver, and a question for them does not', () => {
  const lines = ['ROM BASE 0x118B2060', 'FWVER=HPG 1.32', 'MOD=ZED-F9P'].map((line) => line.padEnd(30, '\0'));
  const version = ubxFrame(0x0a, 0x04, Buffer.from('EXT CORE 1.00 (0fa0ae)'.padEnd(40, '\0') + lines.join('')));
  const id = ubxFrame(0x27, 0x03, Uint8Array.of(1, 0, 0, 0, 0xab, 0x01, 0x23, 0x45, 0x67));
  expect(decodeAll([version, id, version, ubxFrame(0x27, 0x03, new Uint8Array(0))]).identity).toEqual({
    name: 'GNSS',
    model: 'u-blox ZED-F9P',
    firmware: 'HPG 1.32',
    serialNumber: 'AB01234567',
  });
  expect(decodeAll(sentence('GNTXT,01,01,02,ROM CORE 2.01 (75331)')).identity.firmware).toBe('ROM CORE 2.01 (75331)');
});

describe.skipIf(!corpus)('real receivers', () => {
  function open(name: string) {
    const expected = JSON.parse(readFileSync(`${corpus}/logs/${name}/expected.json`, 'utf8'));
    return { expected, sink: decodeAll(readFileSync(`${corpus}/logs/${name}/${expected.file}`)) };
  }

  test.each([
    ['ubx-nav-att', 'UBX NAV-ATT'],
    ['ubx-esf', 'UBX HNR-ATT'],
  ])('%s agrees with pyubx2', (name, source) => {
    const { expected, sink } = open(name);
    const headings = sink.samples.filter((sample) => sample.source.name === source);
    const { time, latDeg, lonDeg } = expected.firstFix;
    expect([sink.fixes.length, headings.length]).toEqual([expected.fixes, expected.headings[0].samples]);
    expect(sink.fixes[0]).toMatchObject({ timeS: expect.closeTo(Date.parse(time) / 1000, 2), latDeg, lonDeg });
    expect(Math.max(...sink.fixes.map(({ speedMps }) => speedMps))).toBeCloseTo(expected.maxSpeedMps, 1.9);
    expect(headings[0].headingDeg).toBeCloseTo(expected.headings[0].firstDeg, 3);
  });

  test.each([
    ['UBX HNR-INS', 1],
    ['UBX ESF-MEAS', -1],
  ])("the rates of %s add up to the receiver's own turning", (source, sign) => {
    const { samples, inertials } = open('ubx-esf').sink;
    const turnedDeg = samples
      .slice(1)
      .reduce((sum, { headingDeg }, i) => sum + wrap180Deg(headingDeg - samples[i].headingDeg), 0);
    const ratesDegps = inertials.filter((each) => each.source.name === source && each.rateZ).map(({ rateZ }) => rateZ);
    const meanDegps = ratesDegps.reduce((sum, rate) => sum + rate) / ratesDegps.length;
    expect((sign * meanDegps * samples.length) / 10 / turnedDeg).toBeCloseTo(1, 0.6);
  });
});
