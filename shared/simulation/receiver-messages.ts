import { azimuthDeg, STANDSTILL_MPS } from '../azimuth/azimuth.ts';
import { MPS_PER_KNOT } from '../decode/protocols/nmea/fix-sentences.ts';
import { formatSentence } from '../decode/protocols/nmea/sentence.ts';
import { ubxFrame } from '../decode/protocols/ubx/frame.ts';
import { formatUtc, utcToGps } from '../gnss/time.ts';
import type { VehicleState } from './vehicle.ts';

/** Number, elevation, azimuth and signal strength. */
const SKY = [
  [2, 71, 48, 47],
  [5, 52, 285, 45],
  [7, 18, 322, 36],
  [12, 44, 131, 44],
  [13, 27, 204, 39],
  [15, 63, 178, 46],
  [24, 12, 86, 33],
  [29, 35, 15, 42],
];
const SATELLITES = String(SKY.length).padStart(2, '0');
const HORIZONTAL_ACCURACY_MM = 1400;

function coordinate(angleDeg: number, degreeDigits: number, sides: 'NS' | 'EW'): string {
  const minutesE5 = Math.round(Math.abs(angleDeg) * 60e5);
  const degrees = String(Math.floor(minutesE5 / 60e5)).padStart(degreeDigits, '0');
  return `${degrees}${((minutesE5 % 60e5) / 1e5).toFixed(5).padStart(8, '0')},${sides[angleDeg < 0 ? 1 : 0]}`;
}

export function fixSentences(fix: VehicleState): string {
  const [year, month, day, hour, minute, second] = formatUtc(fix.utcS).split(/[-T:Z]/);
  const time = `${hour}${minute}${second.replace(/0$/, '')}`;
  const place = `${coordinate(fix.latDeg, 2, 'NS')},${coordinate(fix.lonDeg, 3, 'EW')}`;
  const speedMps = Math.hypot(fix.veMps, fix.vnMps);
  const course = speedMps < STANDSTILL_MPS ? '' : azimuthDeg(fix).toFixed(2);
  const knots = (speedMps / MPS_PER_KNOT).toFixed(3);
  return (
    formatSentence(`GNRMC,${time},A,${place},${knots},${course},${day}${month}${year.slice(2)},,,A`) +
    formatSentence(`GNGGA,${time},${place},1,${SATELLITES},0.9,${fix.heightM.toFixed(1)},M,0.0,M,,`)
  );
}

export function skySentences(): string {
  const cells = SKY.map((satellite) => satellite.map((value) => String(value).padStart(2, '0')));
  const groups = [cells.slice(0, 4), cells.slice(4)];
  return [
    `GPGSA,A,3,${cells.map(([number]) => number).join(',')},,,,,1.6,0.9,1.3`,
    ...groups.map((group, i) => `GPGSV,${groups.length},${i + 1},${SATELLITES},${group.flat().join(',')}`),
  ]
    .map(formatSentence)
    .join('');
}

export function navPvtFrame(fix: VehicleState, sigmaVelocityMps: number): Uint8Array {
  const payload = new DataView(new ArrayBuffer(92));
  const date = new Date(Math.round(fix.utcS * 1000));
  const put = (at: number, value: number): void => payload.setInt32(at, Math.round(value), true);
  put(0, utcToGps(fix.utcS).towS * 1000);
  payload.setUint16(4, date.getUTCFullYear(), true);
  const bytes = new Uint8Array(payload.buffer);
  const [timeIsValid, fix3d, fixOk] = [7, 3, 1];
  const calendar = [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()];
  bytes.set([...calendar, date.getUTCSeconds(), timeIsValid], 6);
  put(16, date.getUTCMilliseconds() * 1e6);
  bytes.set([fix3d, fixOk, 0, SKY.length], 20);
  put(24, fix.lonDeg * 1e7);
  put(28, fix.latDeg * 1e7);
  put(32, fix.heightM * 1000);
  put(36, fix.heightM * 1000);
  put(40, HORIZONTAL_ACCURACY_MM);
  put(48, fix.vnMps * 1000);
  put(52, fix.veMps * 1000);
  put(56, -fix.vuMps * 1000);
  put(60, Math.hypot(fix.veMps, fix.vnMps) * 1000);
  put(64, azimuthDeg(fix) * 1e5);
  put(68, sigmaVelocityMps * 1000);
  return ubxFrame(0x01, 0x07, bytes);
}
