import { BEIDOU_LAG_S } from '../../../gnss/ephemeris.ts';
import { addSeconds, type GpsTime, leapSecondsAt, utcToGps } from '../../../gnss/time.ts';

const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Fortran writes the exponent after D or E, and drops the letter when the exponent has three digits. */
const FORTRAN_NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[DE]([+-]?\d+)|([+-]\d+))?$/i;
/** Two-digit years run from 1980 to 2079. */
const FIRST_YEAR = 1980;

/** A number in any Fortran form. NaN if the field is blank or damaged. */
export function fortranNumber(field: string): number {
  const parts = FORTRAN_NUMBER.exec(field.trim());
  return parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : Number.NaN;
}

/** A right-justified decimal, read in place. NaN if it is blank, damaged or cut short by the end of the line. */
export function decimalAt(line: string, start: number, width: number): number {
  const end = start + width;
  if (end > line.length) return Number.NaN;
  let i = start;
  while (i < end && line.charCodeAt(i) === SPACE) i++;
  if (i === end) return Number.NaN;
  const negative = line.charCodeAt(i) === MINUS;
  let digits = 0;
  let divisor = 0;
  for (i += negative ? 1 : 0; i < end; i++) {
    const code = line.charCodeAt(i);
    if (code === POINT && divisor === 0) divisor = 1;
    else if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      divisor *= 10;
    } else return Number.NaN;
  }
  return (negative ? -digits : digits) / (divisor || 1);
}

/** Zero for anything but a digit. */
export function digitAt(line: string, index: number): number {
  const digit = index < line.length ? line.charCodeAt(index) - ZERO : 0;
  return digit >= 0 && digit <= 9 ? digit : 0;
}

/** `G 8`, ` 8` and `G08` are the same satellite. Undefined if the field names none. */
export function satelliteIn(field: string, defaultSystem: string): string | undefined {
  const parts = /^([A-Z ])([ \d]\d)$/.exec(field.padStart(3));
  return parts ? (parts[1].trim() || defaultSystem) + parts[2].replace(' ', '0') : undefined;
}

/** Year, month, day, hour, minute and second on the time scale of a system, which for GLONASS is UTC. */
export function calendarTime(text: string, system: string): GpsTime | undefined {
  const numbers = text.trim().split(/ +/).map(Number);
  const [written, month, day, hour, minute, second] = numbers;
  const year = written < 100 ? FIRST_YEAR + ((written + 20) % 100) : written;
  const inRange = month >= 1 && month <= 12 && day >= 1 && day <= 31 && hour <= 24 && minute <= 60 && second <= 61;
  if (numbers.length !== 6 || !inRange || !(year >= FIRST_YEAR && year < 10000)) return undefined;
  const minuteS = Date.UTC(year, month - 1, day, hour, minute) / 1000;
  const aheadOfUtcS = system === 'R' ? 0 : leapSecondsAt(minuteS) - (system === 'C' ? BEIDOU_LAG_S : 0);
  return addSeconds(utcToGps(minuteS), second - aheadOfUtcS);
}

/** Reads what follows the first line of one RINEX file. */
export interface LineReader {
  header?(line: string): void;
  body(line: string): void;
  finish(): void;
}

export const DAMAGED_RECORD = 'damaged RINEX record';

const LABEL_COLUMN = 60;

/** A name in UTF-8 can push the label to the right of its column. */
export function hasLabel(line: string, label: string): boolean {
  return line.includes(label, LABEL_COLUMN);
}
