import { expect, test } from 'vitest';
import { StreamDecoder } from '../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { ubxFrame } from '../../../../shared/decode/protocols/ubx/frame.ts';
import { decode, driveOf, KeepingSink, logOf, NOON_UTC_S, rmc } from '../../../support/device-log.ts';

/** Friday noon, and 18 leap seconds. */
const NOON_TOW_MS = (5 * 86400 + 43200 + 18) * 1000;

function pvt(second: number, speedMps: number, courseDeg: number) {
  const payload = Buffer.alloc(92);
  payload.writeUInt32LE(NOON_TOW_MS + second * 1000, 0);
  payload.writeUInt16LE(2024, 4);
  payload.set([3, 15, 12, 0, second, 7], 6);
  payload.write('$\r\n$', 12);
  payload.writeInt32LE(-300_000, 16);
  payload.set([3, 1, 0, 9], 20);
  payload.writeInt32LE(115166667, 24);
  payload.writeInt32LE(481166667, 28);
  payload.writeInt32LE(speedMps * 1000, 60);
  payload.writeInt32LE(courseDeg * 1e5, 64);
  payload.writeUInt32LE(200, 68);
  payload.writeInt32LE(222e5, 84);
  return ubxFrame(0x01, 0x07, payload);
}

test('the course is the heading of motion, with a sigma from the speed accuracy', () => {
  const { receiver } = driveOf(pvt(0, 10, 90)).tracks;
  expect([receiver?.timeS[0], receiver?.azimuthDeg[0]]).toEqual([NOON_UTC_S, 90]);
  expect(receiver?.sigmaAzimuthDeg[0]).toBeCloseTo(1.146, 3);
});

test('a course frozen at a standstill is no azimuth', () => {
  const { receiver } = driveOf(Array.from({ length: 60 }, (_, second) => pvt(second, 0.03, 137))).tracks;
  expect([...(receiver?.azimuthDeg ?? [])]).toEqual(Array(60).fill(Number.NaN));
});

test.each([1, 2, 13, 4096])('a false header holds up no good message (chunks of %i)', (chunkBytes) => {
  const log = logOf(
    Uint8Array.of(0xb5, 0x62, 0x01, 0x07, 0xff, 0xff),
    [0, 1, 2].flatMap((second) => [pvt(second, 10, 90.25), rmc(second)]),
  );
  const sink = new KeepingSink();
  const decoder = new StreamDecoder(sink, { prompt: true });
  for (let at = 0; at < log.length; at += chunkBytes) decoder.push(log.subarray(at, at + chunkBytes), 0);
  expect(sink.fixes.map(({ courseDeg }) => courseDeg)).toEqual([90.25, 90.25, 90.25]);
  expect(sink.tally()).toMatchObject({
    read: { 'UBX NAV-PVT': 3, 'NMEA RMC': 3 },
    skipped: { 'unrecognised bytes': { count: 1, bytes: 6 } },
  });
});

test('NAV-VELNED joins the NMEA epoch of its time of week', () => {
  const payload = Buffer.alloc(36);
  for (const [at, value] of [
    [0, NOON_TOW_MS],
    [12, 50],
    [20, 1234],
    [24, 4512345],
    [28, 20],
  ])
    payload.writeInt32LE(value, at);
  expect(decode([ubxFrame(0x01, 0x12, payload), rmc(0)]).fixes).toMatchObject([
    { timeS: NOON_UTC_S, speedMps: 12.34, courseDeg: 45.12345, vuMps: -0.5, sigmaVelocityMps: 0.2 },
  ]);
});

test('NAV-SAT gives the sky', () => {
  const payload = Uint8Array.of(0, 0, 0, 0, 1, 1, 0, 0, 2, 11, 41, 35, 0x2c, 0x01, 0, 0, 0x0f, 0, 0, 0);
  expect(decode(ubxFrame(0x01, 0x35, payload)).satellites).toEqual([
    { satellite: 'E11', cn0DbHz: 41, elevationDeg: 35, azimuthDeg: 300, used: true },
  ]);
});
