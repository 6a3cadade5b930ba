import { DAY_S } from './time.ts';

export type DateOrder = 'day-first' | 'month-first';

/** What a date or time says. Each part is NaN if it is not there. */
export interface TimeText {
  /** Midnight of the date as Unix seconds, before any zone is applied. */
  dayS: number;
  timeOfDayS: number;
  /** Local time minus UTC. */
  zoneS: number;
}

const LONGEST_TIME_CHARACTERS = 64;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Two-digit years from this one on are in the twentieth century: GPS began in 1980. */
const CENTURY_PIVOT = 80;
const ZONE_HOURS: Record<string, number> = {
  ...{ Z: 0, UTC: 0, GMT: 0, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
};

const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|^((?:19|20)\d\d)(\d\d)(\d\d)(?=[T_ -]\d)/;
const YEAR_LAST = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)(?!\d)/;
const NAMED_MONTH =
  /^(?:[a-z]{3,9},? )?(?:(\d{1,2})\.?[ -]?([a-z]{3})[a-z]*\.?|([a-z]{3})[a-z]*\.? (\d{1,2})(?:st|nd|rd|th)?),?[ -]?(\d{4}|\d\d)(?![\d:])/i;
/** As C and Java print it: Tue May 14 09:20:00 GMT+02:00 2024. */
const YEAR_AFTER_CLOCK = /^([a-z]{3} [a-z]{3} \d\d?) (\d\d:.*) (\d{4})$/i;
const ZONE = String.raw`\s*([AP]M)?\s*([A-Z]{1,4})?\s*(?:([+-])(\d{1,2})(?::?(\d\d))?)?$`;
const CLOCK = new RegExp(String.raw`^(\d{1,3}):(\d\d?)(?::(\d\d?)(?:([.,:_])(\d+))?)?${ZONE}`, 'i');
/** Only after a date can 13-45-02 or 134502 be nothing but a time. */
const LOOSE_CLOCK = new RegExp(String.raw`^(\d\d)[-._]?(\d\d)[-._]?(\d\d)(?:([.,:_-])(\d+))?${ZONE}`, 'i');
/** A spreadsheet shows a time with fractions of a second as minutes and seconds. */
const MINUTES_AND_SECONDS = /^(\d{1,3}):(\d\d[.,]\d+)$/;

/** A date, a time of day or both, in any usual spelling. Undefined for anything else. */
export function parseTimeText(written: string, order: DateOrder = 'day-first'): TimeText | undefined {
  if (written.length > LONGEST_TIME_CHARACTERS) return undefined;
  const text = written.trim().replace(YEAR_AFTER_CLOCK, '$1 $3 $2');
  const date = parseDate(text, order);
  if (!date) return parseClock(text, Number.NaN);
  if (Number.isNaN(date.dayS)) return undefined;
  const rest = text.slice(date.length).replace(/^[T_,\s-]+/i, '');
  return rest === '' ? { dayS: date.dayS, timeOfDayS: Number.NaN, zoneS: Number.NaN } : parseClock(rest, date.dayS);
}

/** Midnight as Unix seconds. NaN for a day that does not exist. */
export function midnightS(year: number, month: number, day: number): number {
  const fullYear = year >= 100 ? year : year + (year >= CENTURY_PIVOT ? 1900 : 2000);
  const dayS = Date.UTC(fullYear, month - 1, day) / 1000;
  const exists = month >= 1 && month <= 12 && day >= 1 && dayS + DAY_S <= Date.UTC(fullYear, month, 1) / 1000;
  return exists ? dayS : Number.NaN;
}

function parseDate(text: string, order: DateOrder): { dayS: number; length: number } | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) {
    const at = match[1] ? 1 : 4;
    return { dayS: midnightS(+match[at], +match[at + 1], +match[at + 2]), length: match[0].length };
  }
  match = YEAR_LAST.exec(text);
  if (match) {
    const [day, month] = order === 'day-first' ? [match[1], match[2]] : [match[2], match[1]];
    return { dayS: midnightS(+match[3], +month, +day), length: match[0].length };
  }
  match = NAMED_MONTH.exec(text);
  if (!match) return undefined;
  const month = MONTHS.indexOf((match[2] ?? match[3]).toLowerCase()) + 1;
  return { dayS: midnightS(+match[5], month, +(match[1] ?? match[4])), length: match[0].length };
}

function parseClock(text: string, dayS: number): TimeText | undefined {
  const match = CLOCK.exec(text) ?? (Number.isNaN(dayS) ? null : LOOSE_CLOCK.exec(text));
  if (!match) {
    const short = Number.isNaN(dayS) && MINUTES_AND_SECONDS.exec(text);
    return short ? { dayS, timeOfDayS: +short[1] * 60 + +short[2].replace(',', '.'), zoneS: Number.NaN } : undefined;
  }
  const [, hours, minutes, seconds = 0, mark = '.', digits = '0', half, zoneName, sign, zoneHours, zoneMinutes = 0] =
    match;
  if (+minutes > 59 || +seconds > 60) return undefined;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  // After a colon the digits count milliseconds, so :5 is 5 ms.
  const fractionS = Number(`0.${/[.,]/.test(mark) ? digits : digits.padStart(3, '0')}`);
  const offsetS = sign ? (sign === '-' ? -60 : 60) * (+zoneHours * 60 + +zoneMinutes) : Number.NaN;
  const zoneS = sign || !zoneName ? offsetS : ZONE_HOURS[zoneName.toUpperCase()] * 3600;
  return { dayS, timeOfDayS: hour * 3600 + +minutes * 60 + +seconds + fractionS, zoneS };
}
