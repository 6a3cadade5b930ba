import { crc24q } from '../../../../../shared/decode/protocols/bits/crc24q.ts';

/** A frame of fields given as [bits, value], written as text so that it shares nothing with the decoder's bit reading. */
export function rtcmFrame(...fields) {
  const text = fields.map(([bits, value]) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0'));
  const message = (text.join('').match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
  const start = Uint8Array.of(0xd3, message.length >> 8, message.length & 255, ...message);
  const crc = crc24q(start, 0, start.length);
  return Uint8Array.of(...start, crc >> 16, crc >> 8, crc);
}

/**
 * One signal, 1C or 2I, of satellite 5: 70.5 ms and 2⁻¹⁴ ms away, its phase 2⁻¹³ ms further than 70.5 ms,
 * approaching at 190.25 m/s, at 44 dB-Hz, and for GLONASS on channel 1.
 */
export function msm(number, timeField, { continued = false, lock, halfCycle = 0, station = 1, phase } = {}) {
  const extended = number % 10 >= 6;
  const ifRates = (field) => (number % 2 === 1 ? [field] : []);
  return rtcmFrame(
    ...[
      [12, number],
      [12, station],
      [30, timeField],
      [1, continued],
      [18, 0],
    ],
    ...[
      [64, 1n << 59n],
      [32, 1 << 30],
      [1, 1],
    ],
    ...[[8, 70], ...ifRates([4, 8]), [10, 512], ...ifRates([14, -190])],
    ...(extended
      ? [
          [20, 2 ** 15],
          [24, phase ?? 2 ** 18],
          [10, lock ?? 704],
          [1, halfCycle],
          [10, 704],
        ]
      : [
          [15, 2 ** 10],
          [22, phase ?? 2 ** 16],
          [4, lock ?? 15],
          [1, halfCycle],
          [6, 44],
        ]),
    ...ifRates([15, -2500]),
  );
}

/** Message 1013. */
export function stationClock(isoTime) {
  const days = Date.parse(isoTime) / 86400e3;
  return rtcmFrame([12, 1013], [12, 1], [16, Math.floor(days) + 40587], [17, Math.round((days % 1) * 86400)], [13, 18]);
}

/** Message 1019 for G05, with only its week, reference times and size. */
export function gpsEphemeris(week, toeS) {
  const toe = [16, toeS / 16];
  return rtcmFrame([12, 1019], [6, 5], [10, week], [28, 0], toe, [184, 0], [32, 5153 * 2 ** 19], toe, [184, 0]);
}

/** Message 1046 for E05, likewise. `week` is the GPS week. */
export function galileoEphemeris(week, toeS) {
  const toe = [14, toeS / 60];
  return rtcmFrame([12, 1046], [6, 5], [12, week - 1024], [32, 0], toe, [186, 0], [32, 5440 * 2 ** 19], toe, [196, 0]);
}
