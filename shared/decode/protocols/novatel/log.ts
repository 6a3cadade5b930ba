import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { textOf } from '../framing/field-layout.ts';
import { type FieldName, fieldNames } from './layouts.ts';

/** One ASCII log, as NovAtel's OEM7 Commands and Logs Reference Manual has it under "Messages". Unicore follows it. */
export interface Log {
  maker: 'NovAtel' | 'Unicore';
  /** Without the A that marks it as ASCII. */
  name: string;
  /** NaN while the receiver does not know the time. */
  utcS: number;
  /** Of the leading values. None for a log that is not read. */
  names: readonly FieldName[];
  values: string[];
  damage?: 'bad checksum' | 'cut short';
}

const CRC_POLYNOMIAL = 0xedb88320;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
  return remainder;
});
export const CRC_DIGITS = 8;
/** BeiDou time began 1356 weeks and 14 s after GPS time. */
const BEIDOU_EPOCH = { week: 1356, towS: 14 };
const VALUE = /"[^"]*"|[^,]+|(?<=^|,)(?=,|$)/g;
const ABBREVIATED_VALUE = /"[^"]*"|[^\s<]+/g;

/** Unlike that of zip, it starts from zero and is not inverted. */
function crc32(bytes: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return crc >>> 0;
}

function timeOf(header: string[], maker: Log['maker']): number {
  const isShort = header.length === 3;
  const [status, week, time] = isShort ? ['', ...header.slice(1)] : header.slice(maker === 'Unicore' ? 3 : 4);
  const towS = Number(time) / (maker === 'Unicore' ? 1000 : 1);
  if (status === 'UNKNOWN' || !(Number(week) > 0 && towS >= 0 && towS <= WEEK_S)) return Number.NaN;
  const epoch = header[2] === 'BDS' ? BEIDOU_EPOCH : { week: 0, towS: 0 };
  return gpsToUtcS({ week: Number(week) + epoch.week, towS: towS + epoch.towS });
}

/** Long logs that nothing reads are not split, unless `splitsAll`. */
export function parseLog(frame: Uint8Array, splitsAll = false): Log {
  const text = textOf(frame);
  const lines = text[0] === '<' && text.split(/[\r\n]+/).map((line) => [...(line.match(ABBREVIATED_VALUE) ?? [])]);
  const [bodyAt, starAt] = [text.indexOf(';') + 1, text.length - CRC_DIGITS - 1];
  const header = lines ? lines[0] : text.slice(1, bodyAt - 1).split(',');
  const name = lines ? header[0] : header[0].replace(/A$/, '');
  const maker = header[2] === 'GPS' || header[2] === 'BDS' ? 'Unicore' : 'NovAtel';
  const names = fieldNames(name, maker);
  const quoted = lines ? lines[1] : splitsAll || names.length > 0 ? text.slice(bodyAt, starAt).match(VALUE) : [];
  const values = (quoted ?? []).map((value) => value.replaceAll('"', ''));
  const log: Log = { maker, name, utcS: timeOf(header, maker), names, values };
  if (lines) return log;
  if (text[starAt] !== '*') log.damage = 'cut short';
  else if (crc32(frame.subarray(1, starAt)) !== Number(`0x${text.slice(starAt + 1)}`)) log.damage = 'bad checksum';
  return log;
}
