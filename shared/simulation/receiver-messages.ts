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
const SKY_CELLS = SKY.map((satellite) => satellite.map((value) => String(value).padStart(2, '0')));
const SATELLITES = String(SKY.length).padStart(2, '0');
const HORIZONTAL_ACCURACY_M = 1.4;

export const SKY_SENTENCES =
  formatSentence(`GPGSA,A,3,${SKY_CELLS.map(([number]) => number).join(',')},,,,,1.6,0.9,1.3`) +
  formatSentence(`GPGSV,2,1,${SATELLITES},${SKY_CELLS.slice(0, 4).join(',')}`) +
  formatSentence(`GPGSV,2,2,${SATELLITES},${SKY_CELLS.slice(4).join(',')}`);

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

export function navPvtFrame(fix: VehicleState, sigmaVelocityMps: number): Uint8Array {
  const bytes = new Uint8Array(92);
  const payload = new DataView(bytes.buffer);
  const date = new Date(Math.round(fix.utcS * 1000));
  const put = (at: number, countsPerUnit: number, ...values: number[]): void => {
    for (const [i, value] of values.entries()) payload.setInt32(at + 4 * i, Math.round(value * countsPerUnit), true);
  };
  put(0, 1000, utcToGps(fix.utcS).towS);
  payload.setUint16(4, date.getUTCFullYear(), true);
  const [timeIsValid, fix3d, fixOk] = [7, 3, 1];
  const calendar = [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()];
  bytes.set([...calendar, date.getUTCSeconds(), timeIsValid], 6);
  put(16, 1e6, date.getUTCMilliseconds());
  bytes.set([fix3d, fixOk, 0, SKY.length], 20);
  put(24, 1e7, fix.lonDeg, fix.latDeg);
  put(32, 1000, fix.heightM, fix.heightM, HORIZONTAL_ACCURACY_M);
  put(48, 1000, fix.vnMps, fix.veMps, -fix.vuMps, Math.hypot(fix.veMps, fix.vnMps));
  put(64, 1e5, azimuthDeg(fix));
  put(68, 1000, sigmaVelocityMps);
  return ubxFrame(0x01, 0x07, bytes);
}
