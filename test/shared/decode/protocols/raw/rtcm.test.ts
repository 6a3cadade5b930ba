import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { crc24q } from '../../../../../shared/decode/protocols/bits/crc24q.ts';
import { RTCM } from '../../../../../shared/decode/protocols/rtcm/rtcm.ts';
import { wavelengthM } from '../../../../../shared/gnss/carrier.ts';
import { decodeStream, RawRecords } from './raw-records.ts';
import { galileoEphemeris, gpsEphemeris, msm, rtcmFrame, stationClock } from './rtcm-frames.ts';

/** Wednesday 13 March 2024, 12:00:00 GPS time, is this far into week 2305. */
const NOON_S = 302400;
const CLOCK = stationClock('2024-03-13T11:59:42Z');
const at = (seconds) => 1000 * (NOON_S + seconds);
const glonassAt = (seconds, day = 3) => day * 2 ** 27 + 1000 * (15 * 3600 - 18 + seconds);
const decode = (frames, options) => decodeStream(Buffer.concat(frames), options);
const times = ({ epochs }) => epochs.map(({ time }) => [time.week, time.towS]);
const satellites = ({ epochs }) => epochs.map(({ observations }) => observations.map((one) => one.satellite).join());

afterEach(() => vi.useRealTimers());

test('the CRC has its published check value', () => {
  expect(crc24q(Buffer.from('123456789'), 0, 9)).toBe(0xcde703);
});

describe('observations', () => {
  test.each([1074, 1075, 1076, 1077])('message %i gives range, phase and Doppler with the signs of RINEX', (number) => {
    const [observation] = decode([CLOCK, msm(number, at(0))]).epochs[0].observations;
    expect(observation).toMatchObject({ satellite: 'G05', signal: '1C', cn0DbHz: 44 });
    expect(observation.pseudorangeM).toBeCloseTo((70.5 + 2 ** -14) * 299792.458, 6);
    expect(observation.phaseCycles).toBeCloseTo((70.5 + 2 ** -13) * 1575420, 6);
    if (number % 2 === 1) expect(observation.dopplerHz).toBeCloseTo(190.25 / 0.190293673, 4);
    else expect(observation.dopplerHz).toBeNaN();
  });

  test('the phase of a GLONASS MSM4 is right in metres before its channel is known', () => {
    const { epochs } = decode([CLOCK, msm(1084, glonassAt(0)), msm(1085, glonassAt(1))]);
    for (const { satellite, signal, glonassChannel, phaseCycles, lostLock } of epochs.map((e) => e.observations[0])) {
      expect(phaseCycles * wavelengthM(satellite, signal, glonassChannel)).toBeCloseTo(70.500122070312 * 299792.458, 4);
      expect(lostLock).toBe(true);
    }
    expect(epochs[1].observations[0].glonassChannel).toBe(1);
  });

  test('lock is lost when its time falls, or is shorter than the time since the last phase', () => {
    // Indicator 7 is 2 to 4 s, and 9 is 8 to 16 s.
    const steps = [
      [0, 9],
      [1, 9],
      [2, 7],
      [3, 7],
      [13, 8],
      [14, 8],
    ];
    const { epochs } = decode([CLOCK, ...steps.map(([seconds, lock]) => msm(1074, at(seconds), { lock }))]);
    expect(epochs.slice(1).map(({ observations }) => observations[0].lostLock)).toEqual([
      false,
      true,
      false,
      true,
      false,
    ]);
  });

  test('an invalid phase is unknown, and the half-cycle flag is passed on', () => {
    const { epochs } = decode([CLOCK, msm(1077, at(0), { phase: -(2 ** 23), halfCycle: 1 })]);
    expect(epochs[0].observations[0]).toMatchObject({ phaseCycles: Number.NaN, halfCycleUnresolved: true });
  });

  test.each([true, false])('three time scales make one epoch, with the multiple message bit %s', (continued) => {
    const epoch = (s) => [
      msm(1077, at(s), { continued }),
      msm(1087, glonassAt(s, 7), { continued }),
      msm(1127, at(s - 14)),
    ];
    const records = decode([CLOCK, ...[0, 1, 2].flatMap(epoch)]);
    expect(times(records)).toEqual([0, 1, 2].map((seconds) => [2305, NOON_S + seconds]));
    expect(satellites(records)).toEqual(Array(3).fill('G05,R05,C05'));
  });

  test('live, an epoch is handed over with its last message', () => {
    const records = new RawRecords();
    const reader = RTCM.createReader(records);
    for (const frame of [CLOCK, msm(1077, at(0)), msm(1077, at(1))]) reader.read(frame, 0);
    expect(records.epochs).toHaveLength(2);
  });

  test('a signal sent as both MSM4 and MSM7 is taken once, with its Doppler', () => {
    const [{ observations }] = decode([CLOCK, msm(1074, at(0), { continued: true }), msm(1077, at(0))]).epochs;
    expect(observations).toHaveLength(1);
    expect(observations[0].dopplerHz).toBeGreaterThan(0);
  });

  test('two stations are not blended', () => {
    const records = decode([CLOCK, ...[0, 1].flatMap((s) => [msm(1077, at(s)), msm(1097, at(s), { station: 2 })])]);
    expect(satellites(records)).toEqual(['G05', 'G05']);
    expect([...records.warnings]).toEqual([expect.stringContaining('stations 1 and 2')]);
  });

  test('a stream of older observation messages says what to send instead', () => {
    expect([...decode([rtcmFrame([12, 1004], [52, 0])]).warnings]).toEqual([expect.stringContaining('MSM7')]);
  });
});

describe('the date', () => {
  const observations = [msm(1077, at(0)), msm(1077, at(1))];
  const expected = [
    [2305, NOON_S],
    [2305, NOON_S + 1],
  ];

  test.each([
    ['message 1013', CLOCK],
    ['a GPS ephemeris', gpsEphemeris(2305, NOON_S + 3600)],
    ['a Galileo ephemeris', galileoEphemeris(2305, NOON_S - 600)],
  ])('comes from %s, before or after the epochs, whatever the day is today', (_, clue) => {
    vi.useFakeTimers({ now: new Date('2061-01-01'), toFake: ['Date'] });
    expect(times(decode([...observations, clue]))).toEqual(expected);
    expect(times(decode([clue, ...observations]))).toEqual(expected);
  });

  test('comes from another input only if the stream does not tell it', () => {
    expect(times(decode(observations, { roughUtcS: Date.parse('2024-03-11') / 1000 }))).toEqual(expected);
    expect(times(decode([CLOCK, ...observations], { roughUtcS: Date.parse('2020-01-01') / 1000 }))).toEqual(expected);
  });

  test('is not taken from a stale ephemeris, which keeps its own week', () => {
    const records = decode([gpsEphemeris(2290, 7200), ...observations, gpsEphemeris(2305, NOON_S)]);
    expect(times(records)).toEqual(expected);
    expect(records.ephemerides.map(({ toe }) => toe.week)).toEqual([2290, 2305]);
  });

  test('passes the rollover of the ten-bit week when Galileo tells it', () => {
    const records = decode([gpsEphemeris(3329, NOON_S), galileoEphemeris(3329, NOON_S), ...observations]);
    expect([...records.epochs.map(({ time }) => time.week), records.ephemerides[0].toe.week]).toEqual([
      3329, 3329, 3329,
    ]);
  });

  test('is asked for when nothing tells it', () => {
    const records = decode(observations);
    expect(records.epochs).toEqual([]);
    expect(records.tally().skipped['no date'].count).toBe(2);
    expect([...records.warnings]).toEqual([expect.stringContaining('Add a navigation file')]);
  });

  test('a stream of ephemerides alone serves as a navigation file', () => {
    const { ephemerides } = decode([gpsEphemeris(2305, 7200), gpsEphemeris(2306, 7200 * 50)]);
    expect(ephemerides.map(({ toe }) => toe)).toEqual([
      { week: 2305, towS: 7200 },
      { week: 2306, towS: 360000 },
    ]);
  });

  test('only so many messages wait for it', () => {
    const records = new RawRecords();
    const reader = RTCM.createReader(records);
    for (let i = 0; i < 25000; i++) reader.read(observations[0], 0);
    expect(records.tally().skipped['no date'].count).toBeGreaterThanOrEqual(5000);
  });
});

describe('damage', () => {
  const epochs = (from, count) => Array.from({ length: count }, (_, i) => msm(1077, at(from + i)));
  const tail = Buffer.concat([CLOCK, ...epochs(100, 40)]);
  const lastTimes = (records) => times(records).slice(-39);

  test('cut, spliced and corrupted bytes cost nothing of what follows, at any chunk size', () => {
    const clean = Buffer.concat([CLOCK, gpsEphemeris(2305, NOON_S), ...epochs(0, 10)]);
    const place = fc.nat(clean.length);
    fc.assert(
      fc.property(place, place, fc.uint8Array(), fc.integer({ min: 1, max: 99 }), (cut, resume, noise, chunkBytes) => {
        const frames = [clean.subarray(0, cut), Uint8Array.of(0xd3, 3), noise, clean.subarray(resume), tail];
        expect(times(decode(frames, { chunkBytes })).slice(-40)).toEqual(times(decode([tail])));
      }),
    );
  });

  test('nonsense under a valid CRC harms nothing that follows', () => {
    const number = fc.constantFrom(1013, 1019, 1020, 1042, 1044, 1045, 1046, 1074, 1077, 1087, 1096, 1115, 1127, 1137);
    const sparseByte = fc.oneof({ arbitrary: fc.constant(0), weight: 3 }, fc.nat(255));
    const nonsense = fc.tuple(number, fc.array(sparseByte, { maxLength: 200, size: 'max' }));
    fc.assert(
      fc.property(fc.array(nonsense, { maxLength: 20 }), (messages) => {
        const frames = messages.map(([kind, bytes]) =>
          rtcmFrame([12, kind], [12, 1], ...bytes.map((byte) => [8, byte])),
        );
        const records = decode([CLOCK, ...epochs(0, 2), ...frames, ...epochs(50, 1), tail]);
        expect(lastTimes(records)).toEqual(lastTimes(decode([tail])));
      }),
      { numRuns: 200 },
    );
  });
});
