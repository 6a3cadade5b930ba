import { DAY_S, gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { midnightS, parseTimeText } from '../../../gnss/time-text.ts';
import { digitsToSeconds, fromGpsScale } from '../../units/written-numbers.ts';
import { parseNumber } from '../layout/cells.ts';
import type { Survey } from '../layout/survey.ts';
import type { TableMapping } from '../mapping/mapping.ts';
import { type Quantity, SECONDS_PER_UNIT, TICK_EPOCHS_S, TICKS_PER_S } from '../mapping/quantities.ts';
import { type CellReader, type MappedColumn, type MappedTable, readNothing } from './column-readers.ts';

/** 1970-01-01 as a spreadsheet counts days. */
const UNIX_EPOCH_SERIAL = 25569;
/** No clock that counts from a start or from midnight gets this far: it is 1980 in Unix seconds. */
export const EARLIEST_DATED_S = 315_964_800;
const LATEST_DATED_S = 7_258_118_400;

/** Microcontrollers and inertial units count their ticks in 32 bits, or milliseconds in 16. */
const COUNTER_SIZE = 2 ** 32;
const SHORT_COUNTER_S = 2 ** 16 / 1000;
export const DIGITS_PER_SECOND: Record<string, number> = { hhmmss: 1, hhmmsscc: 100, hhmmssmmm: 1000 };

type Settings = Pick<TableMapping, 'dateOrder' | 'utcOffsetH' | 'startUtcS'>;
export const CLOCKS = ['time', 'loggerTime', 'compassTime'] as const;
export type Clock = (typeof CLOCKS)[number];

/** The reader remembers the previous row, to go on past midnight: use it for one pass. */
export function clockReader(clock: Clock, { mapped, survey }: MappedTable, settings: Settings): CellReader {
  const number = (quantity: Quantity, absent = 0): CellReader => {
    const source = mapped.get(quantity);
    return source ? scaledNumber(source, survey) : () => absent;
  };
  if (clock === 'time' && mapped.has('gpsTow'))
    return gpsClock(number('gpsWeek', Number.NaN), number('gpsCycle'), number('gpsTow'));
  const source = mapped.get(clock);
  if (!source) return readNothing;
  if (clock !== 'time') return columnClock(source, undefined, survey, settings);
  const [year, month, day] = (['year', 'month', 'day'] as const).map((part) => number(part, Number.NaN));
  const [hour, minute, second, fraction] = [number('hour'), number('minute'), number('time'), number('timeFraction')];
  const readDay: CellReader | undefined = mapped.has('year')
    ? (cells) => midnightS(year(cells), month(cells), day(cells))
    : dateReader(mapped.get('date'), survey, settings);
  const unwrap = unwrapping(DAY_S);
  const byParts: CellReader = (cells) => {
    const [hours, minutes] = [hour(cells), minute(cells)];
    const timeOfDayS = hours <= 24 && minutes < 60 ? hours * 3600 + minutes * 60 + second(cells) : Number.NaN;
    return plausible((readDay ? readDay(cells) + timeOfDayS : unwrap(timeOfDayS)) - (settings.utcOffsetH ?? 0) * 3600);
  };
  const whole = mapped.has('hour') ? byParts : columnClock(source, readDay, survey, settings);
  return (cells) => whole(cells) + fraction(cells);
}

function scaledNumber({ column, unit = 's' }: MappedColumn, survey: Survey): CellReader {
  const scale = SECONDS_PER_UNIT[unit.replace(/^gpst?-/, '')] ?? 1;
  // Dividing keeps whole milliseconds exact, where multiplying by 0.001 would not.
  const [times, over] = scale < 1 ? [1, Math.round(1 / scale)] : [scale, 1];
  return (cells) => (parseNumber(cells[column.index], survey.decimalComma) * times) / over;
}

function gpsClock(readWeek: CellReader, readCycle: CellReader, readTow: CellReader): CellReader {
  const unwrap = unwrapping(WEEK_S);
  return (cells) => {
    const [written, towS] = [readWeek(cells), readTow(cells)];
    const week = (written < 1024 ? 1024 * readCycle(cells) : 0) + written;
    if (Number.isNaN(week)) return unwrap(towS);
    return week > 0 ? plausible(gpsToUtcS({ week, towS })) : Number.NaN;
  };
}

function dateReader(date: MappedColumn | undefined, survey: Survey, settings: Settings): CellReader | undefined {
  if (!date) return undefined;
  return (cells) => {
    const cell = cells[date.column.index] ?? '';
    if (date.unit === 'text') return parseTimeText(cell, settings.dateOrder)?.dayS ?? Number.NaN;
    const value = Math.floor(parseNumber(cell, survey.decimalComma));
    if (date.unit === 'excel') return (value - UNIX_EPOCH_SERIAL) * DAY_S;
    const [first, month, last] = [Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100];
    return date.unit === 'ddmmyy' ? midnightS(last, month, first) : midnightS(first, month, last);
  };
}

function columnClock(
  source: MappedColumn,
  day: CellReader | undefined,
  survey: Survey,
  settings: Settings,
): CellReader {
  const { column, unit = 's' } = source;
  const localOffsetS = (settings.utcOffsetH ?? 0) * 3600;
  const lacksHours = /^\s*\d+:\d\d[.,]/.test(column.cells[0] ?? '');
  const unwrap = unwrapping(lacksHours ? 3600 : DAY_S);
  const firstDayS = lacksHours ? 0 : (survey.layout.bannerDayS ?? 0);
  const onItsDay = (cells: string[], timeOfDayS: number): number =>
    day ? day(cells) + timeOfDayS : firstDayS + unwrap(timeOfDayS);
  if (unit.endsWith('text')) {
    return (cells) => {
      const text = parseTimeText(cells[column.index] ?? '', settings.dateOrder);
      if (!text) return Number.NaN;
      const localS = Number.isNaN(text.dayS) ? onItsDay(cells, text.timeOfDayS) : text.dayS + (text.timeOfDayS || 0);
      if (unit === 'gps-text') return fromGpsScale(localS);
      return plausible(localS - (Number.isNaN(text.zoneS) ? localOffsetS : text.zoneS));
    };
  }
  const read = scaledNumber(source, survey);
  if (unit.startsWith('gps-')) return (cells) => plausible(gpsToUtcS({ week: 0, towS: read(cells) }));
  if (unit.startsWith('gpst-')) return (cells) => plausible(fromGpsScale(read(cells)));
  if (unit in TICK_EPOCHS_S)
    return (cells) => plausible(read(cells) / TICKS_PER_S - TICK_EPOCHS_S[unit] - localOffsetS);
  if (unit in DIGITS_PER_SECOND)
    return (cells) => plausible(onItsDay(cells, digitsToSeconds(read(cells) / DIGITS_PER_SECOND[unit])) - localOffsetS);
  if (unit !== 'excel') {
    const count = pastOverflow(COUNTER_SIZE * SECONDS_PER_UNIT[unit], 0.01);
    const shortCount = pastOverflow(unit === 'ms' ? SHORT_COUNTER_S : 0, 0.03);
    return (cells) => {
      const countS = shortCount(count(read(cells)));
      const startS = countS < EARLIEST_DATED_S ? (settings.startUtcS ?? 0) : 0;
      return plausible(countS + (day ? day(cells) - localOffsetS : startS));
    };
  }
  return (cells) => {
    const days = read(cells);
    const localS = days < 1 ? onItsDay(cells, days * DAY_S) : (days - UNIX_EPOCH_SERIAL) * DAY_S;
    return plausible(Math.round(localS * 1000) / 1000 - localOffsetS);
  };
}

/** Follows a counter from the top of its range to the bottom. */
function pastOverflow(rangeS: number, edgeShare: number): (countS: number) => number {
  let [lastS, overflowsS] = [0, 0];
  return (countS) => {
    if (lastS > (1 - edgeShare) * rangeS && lastS < rangeS && countS < edgeShare * rangeS) overflowsS += rangeS;
    if (!Number.isNaN(countS)) lastS = countS;
    return countS + overflowsS;
  };
}

function plausible(timeS: number): number {
  return Math.abs(timeS) < LATEST_DATED_S ? timeS : Number.NaN;
}

/** Follows a clock that starts again after each period. */
function unwrapping(periodS: number): (timeS: number) => number {
  let lastS = Number.NaN;
  return (timeS) => {
    if (Number.isNaN(timeS)) return timeS;
    lastS = timeS + (Math.round((lastS - timeS) / periodS) || 0) * periodS;
    return lastS;
  };
}
