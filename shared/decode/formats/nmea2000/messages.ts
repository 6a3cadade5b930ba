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

const systemTime: Message['read'] = (data, stampS, { times }) => times.push({ stampS, utcS: utcAt(data, 2) });

const productInformation: Message['read'] = (data, _, device) => {
  device.identity = { model: textAt(data, 4), firmware: textAt(data, 36), serialNumber: textAt(data, 100) };
};

const vesselHeading: Message['read'] = (data, stampS, device) => {
  const reference = data.getUint8(7) & 3;
  const deviation = reference === REFERENCE.true ? 0 : number(data, 3, 'int16') || 0;
  const headingDeg = (number(data, 1, 'uint16') + deviation) * DEG_PER_STEP;
  device.variationDeg = number(data, 5, 'int16') * DEG_PER_STEP || device.variationDeg;
  device.headings.push({ stampS, headingDeg, reference });
};

const rateOfTurn: Message['read'] = (data, stampS, { turns }) =>
  turns.push({ stampS, rateDegps: number(data, 1, 'int32') * 3.125e-8 * DEG_PER_RAD });

const magneticVariation: Message['read'] = (data, _, device) => {
  device.variationDeg = number(data, 4, 'int16') * DEG_PER_STEP || device.variationDeg;
};

const attitude: Message['read'] = (data, stampS, { readings }) =>
  readings.push({ stampS, values: { rollDeg: number(data, 5, 'int16') * DEG_PER_STEP } });

const waterSpeed: Message['read'] = (data, stampS, { readings }) =>
  readings.push({ stampS, values: { waterSpeedMps: number(data, 1, 'uint16') / 100 } });

const wind: Message['read'] = (data, stampS, { readings, variationDeg }) => {
  const [windMps, angleDeg] = [number(data, 1, 'uint16') / 100, wrap360Deg(number(data, 3, 'uint16') * DEG_PER_STEP)];
  const byReference: ReadingValues[] = [
    { windMps, windFromDeg: angleDeg },
    { windMps, windFromDeg: wrap360Deg(angleDeg + variationDeg) },
    { apparentWindMps: windMps, apparentWindAngleDeg: angleDeg },
    // Off the bow, from the speed over ground and from that through the water.
    { windMps, trueWindAngleDeg: angleDeg },
    { windMps, trueWindAngleDeg: angleDeg },
  ];
  readings.push({ stampS, values: byReference[data.getUint8(5) & 7] ?? {} });
};

const rapidPosition: Message['read'] = (data, stampS, { positions }) =>
  positions.push({ stampS, latDeg: number(data, 0, 'int32') / 1e7, lonDeg: number(data, 4, 'int32') / 1e7 });

const courseAndSpeed: Message['read'] = (data, stampS, { motions }) =>
  motions.push({
    stampS,
    isMagnetic: +((data.getUint8(1) & 3) === REFERENCE.magnetic),
    courseDeg: number(data, 2, 'uint16') * DEG_PER_STEP,
    speedMps: number(data, 4, 'uint16') / 100,
  });

const positionData: Message['read'] = (data, stampS, { solutions, times }) => {
  const quality = QUALITIES[data.getUint8(31) >> 4];
  if (quality !== none) times.push({ stampS, utcS: utcAt(data, 1) });
  solutions.push({
    stampS,
    quality,
    latDeg: number(data, 7, 'int64') / 1e16,
    lonDeg: number(data, 15, 'int64') / 1e16,
    heightM: number(data, 23, 'int64') / 1e6,
    satellites: number(data, 33, 'uint8'),
    hdop: number(data, 34, 'int16') / 100,
  });
};

/** By PGN. The standard is not public, so the layouts are those of CANboat's "NMEA 2000 PGN documentation". */
export const MESSAGES = new Map<number, Message>([
  [126992, { leastBytes: 8, read: systemTime }],
  [126996, { leastBytes: 132, read: productInformation }],
  [127250, { leastBytes: 8, read: vesselHeading }],
  [127251, { leastBytes: 5, read: rateOfTurn }],
  [127257, { leastBytes: 7, read: attitude }],
  [127258, { leastBytes: 6, read: magneticVariation }],
  [128259, { leastBytes: 3, read: waterSpeed }],
  [129025, { leastBytes: 8, read: rapidPosition }],
  [129026, { leastBytes: 6, read: courseAndSpeed }],
  [129029, { leastBytes: 36, read: positionData }],
  [130306, { leastBytes: 6, read: wind }],
]);
