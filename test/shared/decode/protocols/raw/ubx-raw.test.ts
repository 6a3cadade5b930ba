import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StreamDecoder } from '../../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { UBX, ubxFrame } from '../../../../../shared/decode/protocols/ubx/frame.ts';
import { decodeStream, framesOf, missingEphemerides, RawRecords } from './raw-records.ts';
import { simulatedEpochs } from './simulated-log.ts';

const [RAWX, SFRBX] = [0x15, 0x13];
const ALL_SYSTEMS = { systems: ['G', 'E', 'C', 'R', 'J'] };
const epochs = simulatedEpochs(250, 1, ALL_SYSTEMS);
const frames = framesOf(UBX, Buffer.concat(epochs.slice(0, 45)));
const decode = (parts, options) => decodeStream(Buffer.concat(parts), options);
const clean = decode(frames);

/** The frame with its payload changed, and a checksum to match. */
function edited(frame, change) {
  const payload = Buffer.from(frame.subarray(6, -2));
  change(payload);
  return ubxFrame(frame[2], frame[3], payload);
}

describe('measurements', () => {
  const rawx = frames.filter((frame) => frame[3] === RAWX).slice(20, 25);
  const [LOCK_AT, STATUS_AT] = [16 + 24, 16 + 30];
  const firstSignal = (change) =>
    decode(rawx.map((frame, i) => edited(frame, (payload) => change(payload, i)))).epochs.map((e) => e.observations[0]);

  test('a toggled half-cycle flag marks the phase for that interval, and keeps the Doppler', () => {
    const signals = firstSignal((payload, i) => payload.writeUInt8(i >= 2 ? 0b1111 : 0b0111, STATUS_AT));
    expect(signals.slice(1).map(({ lostLock }) => lostLock)).toEqual([false, true, false, false]);
    expect(signals[2].dopplerHz).not.toBeNaN();
  });

  test('lock is lost when its time falls or is shorter than the interval, and not when it stops counting', () => {
    const lostLocks = (locksMs) =>
      firstSignal((payload, i) => payload.writeUInt16LE(locksMs[i], LOCK_AT)).map(({ lostLock }) => lostLock);
    expect(lostLocks([64000, 64500, 64500, 2000, 3000]).slice(1)).toEqual([false, false, true, false]);
    expect(lostLocks([0, 100, 200, 1200, 2200]).slice(1)).toEqual([true, true, false, false]);
  });

  test('what the receiver calls invalid is unknown', () => {
    expect(firstSignal((payload) => payload.writeUInt8(0, STATUS_AT))[0]).toMatchObject({
      pseudorangeM: Number.NaN,
      phaseCycles: Number.NaN,
      halfCycleUnresolved: true,
    });
  });

  test('a sink that wants no observations still gets every epoch and ephemeris', () => {
    const records = new RawRecords();
    records.wants.observations = false;
    new StreamDecoder(records).push(Buffer.concat(frames), Number.NaN);
    expect(records.epochs).toEqual(clean.epochs.map((epoch) => ({ ...epoch, observations: [] })));
    expect(records.ephemerides).toEqual(clean.ephemerides);
  });
});

describe('navigation frames', () => {
  test('those that come while the receiver does not know its week are dated once it does', () => {
    const lastEpoch = frames.findLast((frame) => frame[3] === RAWX);
    const undated = frames.map((frame) => (frame[3] === RAWX ? edited(frame, (p) => p.writeUInt16LE(0, 8)) : frame));
    const records = decode([...undated, lastEpoch]);
    expect(records.epochs).toHaveLength(1);
    expect(new Set(records.ephemerides.map(({ satellite }) => satellite[0])).size).toBeGreaterThanOrEqual(3);
    expect(missingEphemerides(records.ephemerides, clean.ephemerides)).toEqual([]);
  });

  test('a GLONASS satellite whose slot the receiver does not know is named by its strings', () => {
    const anonymous = frames.map((f) => (f[3] === SFRBX && f[6] === 6 ? edited(f, (p) => p.writeUInt8(255, 1)) : f));
    expect(decode(anonymous).ephemerides).toEqual(clean.ephemerides);
  });

  test('a wrong bit is caught by the parity or CRC, and never reaches an ephemeris', () => {
    // The low bits of the first two words are covered in every format.
    fc.assert(
      fc.property(fc.nat(1), fc.nat(14), (word, bit) => {
        const flip = (payload) => payload.writeInt32LE(payload.readInt32LE(8 + 4 * word) ^ (1 << bit), 8 + 4 * word);
        const records = decode(frames.map((frame) => (frame[3] === SFRBX ? edited(frame, flip) : frame)));
        expect(records.ephemerides).toEqual([]);
        expect(records.tally().skipped['bad navigation frame'].count).toBe(clean.tally().read['UBX RXM-SFRBX']);
      }),
      { numRuns: 20 },
    );
  });

  test('parts of an old and a new issue are never joined, whichever frames are lost', () => {
    const aroundRenewal = framesOf(UBX, Buffer.concat(epochs.slice(120)));
    const whole = decode(epochs).ephemerides;
    expect(new Set(whole.map(({ satellite }) => satellite)).size).toBeLessThan(0.6 * whole.length);
    const kept = fc.array(fc.nat(2), { minLength: 97, maxLength: 97 });
    fc.assert(
      fc.property(kept, (dice) => {
        const { ephemerides } = decode(aroundRenewal.filter((frame, i) => frame[3] === RAWX || dice[i % 97] > 0));
        expect(missingEphemerides(ephemerides, whole)).toEqual([]);
      }),
      { numRuns: 15 },
    );
  });
});

describe('damage', () => {
  const head = Buffer.concat(epochs.slice(0, 6));
  const tail = epochs.slice(6, 48);
  const expected = decode(tail);
  const ranges = (records) => records.epochs.slice(-42).map(({ observations }) => observations.at(-1).pseudorangeM);

  test('cut, spliced and corrupted bytes cost nothing of what follows, at any chunk size', () => {
    const place = fc.nat(head.length);
    fc.assert(
      fc.property(
        place,
        place,
        fc.uint8Array(),
        fc.integer({ min: 7, max: 5000 }),
        (cut, resume, noise, chunkBytes) => {
          const records = decode([head.subarray(0, cut), noise, head.subarray(resume), ...tail], { chunkBytes });
          expect(ranges(records)).toEqual(ranges(expected));
          expect(missingEphemerides(expected.ephemerides, records.ephemerides)).toEqual([]);
        },
      ),
      { numRuns: 30 },
    );
  });

  test('nonsense under a valid checksum harms nothing that follows', () => {
    const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
    const counted = (header, block, countAt) =>
      fc.nat(12).chain((count) => bytes(header + block * count).map((payload) => payload.with(countAt, count)));
    const nonsense = fc.oneof(
      fc.tuple(fc.constantFrom(0x10, 0x11, SFRBX, RAWX), fc.uint8Array({ maxLength: 42 })),
      fc.tuple(fc.constant(RAWX), counted(16, 32, 11)),
      fc.tuple(fc.constant(SFRBX), counted(8, 4, 4)),
      fc.tuple(fc.constant(0x10), counted(8, 24, 6)),
      fc.tuple(fc.constant(0x11), bytes(42)),
    );
    fc.assert(
      fc.property(fc.array(nonsense, { maxLength: 40, size: 'max' }), (messages) => {
        const records = decode([...messages.map(([id, payload]) => ubxFrame(2, id, payload)), ...tail]);
        expect(ranges(records)).toEqual(ranges(expected));
        expect(records.ephemerides).toEqual(expected.ephemerides);
      }),
      { numRuns: 30 },
    );
  });
});
