import { DAY_S } from '../../../gnss/time.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import type { ReadingValues } from '../../../model/readings.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { SCALARS } from '../log/scalars.ts';
import type { BusDevice } from './bus-device.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By the method of PGN 129029. */
export const QUALITIES = [none, single, differential, single, rtkFixed, rtkFloat, estimated];
export const REFERENCE = { true: 0, magnetic: 1, error: 2, unstated: 3 };
const DEG_PER_STEP = 1e-4 * DEG_PER_RAD;

/** The greatest values of a field stand for "not available" and for an error. */
function number(data: DataView, at: number, type: keyof typeof SCALARS): number {
  const { bytes, read } = SCALARS[type];
  const value = read(data, at);
  return value >= 2 ** (8 * bytes - (type[0] === 'u' ? 0 : 1)) - 3 ? Number.NaN : value;
}

function utcAt(data: DataView, at: number): number {
  return number(data, at, 'uint16') * DAY_S + number(data, at + 2, 'uint32') / 1e4;
}

function textAt(data: DataView, at: number): string {
  const characters = String.fromCharCode(...new Uint8Array(data.buffer, data.byteOffset + at, 32));
  return characters.replace(/[^ -?A-~].*/s, '').trim();
}

interface Message {
  leastBytes: number;
  read(data: DataView, stampS: number, device: BusDevice): void;
}

const pgn = (id: number, leastBytes: number, read: Message['read']): [number, Message] => [id, { leastBytes, read }];
const degrees = (data: DataView, at: number, type: 'int16' | 'uint16'): number => number(data, at, type) * DEG_PER_STEP;
const speedMps = (data: DataView, at: number): number => number(data, at, 'uint16') / 100;

/** The standard is not public, so the layouts are those of CANboat's "NMEA 2000 PGN documentation". */
export const MESSAGES = new Map([
  pgn(126992, 8, (data, stampS, { times }) => times.push({ stampS, utcS: utcAt(data, 2) })),
  pgn(126996, 132, (data, _, device) => {
    device.identity = { model: textAt(data, 4), firmware: textAt(data, 36), serialNumber: textAt(data, 100) };
  }),
  pgn(127250, 8, (data, stampS, device) => {
    const reference = data.getUint8(7) & 3;
    const deviation = reference === REFERENCE.true ? 0 : number(data, 3, 'int16') || 0;
    device.variationDeg = degrees(data, 5, 'int16') || device.variationDeg;
    device.headings.push({ stampS, headingDeg: (number(data, 1, 'uint16') + deviation) * DEG_PER_STEP, reference });
  }),
  pgn(127251, 5, (data, stampS, { turns }) => {
    turns.push({ stampS, rateDegps: number(data, 1, 'int32') * 3.125e-8 * DEG_PER_RAD });
  }),
  pgn(127257, 7, (data, stampS, { readings }) => {
    readings.push({ stampS, values: { rollDeg: degrees(data, 5, 'int16') } });
  }),
  pgn(127258, 6, (data, _, device) => (device.variationDeg = degrees(data, 4, 'int16') || device.variationDeg)),
  pgn(128259, 3, (data, stampS, { readings }) =>
    readings.push({ stampS, values: { waterSpeedMps: speedMps(data, 1) } }),
  ),
  pgn(129025, 8, (data, stampS, { positions }) => {
    positions.push({ stampS, latDeg: number(data, 0, 'int32') / 1e7, lonDeg: number(data, 4, 'int32') / 1e7 });
  }),
  pgn(129026, 6, (data, stampS, { motions }) => {
    const isMagnetic = (data.getUint8(1) & 3) === REFERENCE.magnetic;
    motions.push({ stampS, isMagnetic, courseDeg: degrees(data, 2, 'uint16'), speedMps: speedMps(data, 4) });
  }),
  pgn(129029, 36, (data, stampS, { solutions, times }) => {
    const quality = QUALITIES[data.getUint8(31) >> 4] ?? Number.NaN;
    if (quality !== none) times.push({ stampS, utcS: utcAt(data, 1) });
    const [latDeg, lonDeg, heightM] = [1e16, 1e16, 1e6].map((steps, i) => number(data, 7 + 8 * i, 'int64') / steps);
    const [satellites, hdop] = [number(data, 33, 'uint8'), number(data, 34, 'int16') / 100];
    solutions.push({ stampS, quality, latDeg, lonDeg, heightM, satellites, hdop });
  }),
  pgn(130306, 6, (data, stampS, { readings, variationDeg }) => {
    const [windMps, angleDeg] = [speedMps(data, 1), wrap360Deg(degrees(data, 3, 'uint16'))];
    const byReference: ReadingValues[] = [
      { windMps, windFromDeg: angleDeg },
      { windMps, windFromDeg: wrap360Deg(angleDeg + variationDeg) },
      { apparentWindMps: windMps, apparentWindAngleDeg: angleDeg },
      // Off the bow, from the speed over ground and from that through the water.
      { windMps, trueWindAngleDeg: angleDeg },
      { windMps, trueWindAngleDeg: angleDeg },
    ];
    readings.push({ stampS, values: byReference[data.getUint8(5) & 7] ?? {} });
  }),
]);
