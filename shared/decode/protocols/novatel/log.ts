import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { textOf } from '../framing/field-layout.ts';

/** One ASCII log, as NovAtel's OEM7 Commands and Logs Reference Manual has it under "Messages". Unicore follows it. */
export interface Log {
  maker: 'NovAtel' | 'Unicore';
  /** Without the A that marks it as ASCII. */
  name: string;
  /** NaN while the receiver does not know the time. */
  utcS: number;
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

function logOf(header: string[], name: string, values: string[]): Log {
  const maker = header[2] === 'GPS' || header[2] === 'BDS' ? 'Unicore' : 'NovAtel';
  return { maker, name, utcS: timeOf(header, maker), values: values.map((value) => value.replaceAll('"', '')) };
}

/** `hasUse` spares the splitting of long logs that nothing reads. */
export function parseLog(frame: Uint8Array, hasUse: (name: string) => boolean): Log {
  const text = textOf(frame);
  if (text[0] === '<') {
    const [header, values] = text.split(/[\r\n]+/).map((line) => [...(line.match(ABBREVIATED_VALUE) ?? [])]);
    return logOf(header, header[0], values);
  }
  const bodyAt = text.indexOf(';') + 1;
  const starAt = text.length - CRC_DIGITS - 1;
  const header = text.slice(1, bodyAt - 1).split(',');
  const name = header[0].replace(/A$/, '');
  const log = logOf(header, name, hasUse(name) ? (text.slice(bodyAt, starAt).match(VALUE) ?? []) : []);
  if (text[starAt] !== '*') log.damage = 'cut short';
  else if (crc32(frame.subarray(1, starAt)) !== Number(`0x${text.slice(starAt + 1)}`)) log.damage = 'bad checksum';
  return log;
}
