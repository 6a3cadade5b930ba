import { WEEK_S } from '../../../gnss/time.ts';
import { median, quantile } from '../../../math/statistics/quantile.ts';
import { splitWords } from '../layout/header-words.ts';
import type { Column } from '../layout/survey.ts';
import { SECONDS_PER_UNIT } from '../mapping/quantities.ts';
import { clockReaders } from '../reading/clock.ts';
import { settleClockUnit, settleDateOrder, settleDateUnit, settleGpsScale } from './clock-units.ts';
import { type Draft, known, largestSize } from './draft.ts';
import { hasTimeOfDay, isDated, isTimeText, parseEitherOrder } from './time-values.ts';

const GNSS_TIME = /\b(utc|gps|gnss|gpst|gpstime|utctime)\b/;
/** A phone stamps its fixes by the clock that stamps its sensors. */
const PHONE_FIX_TIME = /\b(location|fix|fixtime|position)\b/;
const COMPASS_TIME = /\b(heading|compass|magnet\w*|mag)\b/;
/** A time in whole seconds keeps up with a receiver at 25 Hz. */
const LEAST_TICKS_PER_MOVE = 0.03;
const SINCE_A_START = /\b(elapsed|since (?!gps|epoch|1970|unix)|duration)/;

export function guessTime(draft: Draft): void {
  guessTimeParts(draft);
  if (!draft.isGiven('time') && !draft.has('hour')) {
    draft.assign('gpsTow', draft.numeric('gpsTow'));
    const weekless = draft.numeric('gpsWeek') && draft.candidates('time').find((column) => isTimeOfWeek(draft, column));
    draft.assign('gpsTow', weekless);
  }
  if (draft.has('gpsTow')) for (const part of ['gpsWeek', 'gpsCycle'] as const) draft.assign(part, draft.numeric(part));
  assignClocks(draft);
  draft.setUnit(draft.lackingUnit('gpsTow'), largestSize(draft.values('gpsTow')) > WEEK_S ? 'ms' : 's');
  if (draft.has('hour')) draft.setUnit(draft.lackingUnit('time'), 's');
  else settleClockUnit(draft, 'time');
  for (const quantity of ['loggerTime', 'compassTime'] as const) settleClockUnit(draft, quantity);
  settleDateUnit(draft);
  settleDateOrder(draft);
  settleGpsScale(draft);
  dateByStart(draft);
  noteAssumptions(draft);
}

function isTimeOfWeek(draft: Draft, column: Column): boolean {
  return (
    column.numeric && /^(gps|gpst|gpstime)\b/.test(column.words) && largestSize(draft.written(column)) < WEEK_S * 1000
  );
}

function isOfFix({ words }: Column): boolean {
  return GNSS_TIME.test(words) || (PHONE_FIX_TIME.test(words) && !COMPASS_TIME.test(words));
}

function assignClocks(draft: Draft): void {
  const dates = draft.candidates('date').filter((column) => column.numeric || isTimeText(column));
  const named = [...draft.candidates('time'), ...dates.filter(hasTimeOfDay), ...unnamedClocks(draft)]
    .filter((column) => (column.numeric ? largestSize(draft.written(column)) > 0 : hasTimeOfDay(column)))
    .sort((a, b) => merit(draft, b) - merit(draft, a));
  const fractions = named.filter((column) => named.some((other) => isFractionOf(draft, column, other)));
  const all = named.filter((column) => !fractions.includes(column));
  const running = all.filter((column) => all.length === 1 || keepsRunning(draft, column));
  const wholes = running.length > 0 ? running : all;
  if (draft.has('gpsTow') && !draft.has('gpsWeek') && wholes.some((column) => isDated(draft, column)))
    draft.drop('gpsTow');
  if (!draft.has('gpsTow')) draft.assign('time', wholes[0] ?? dates.find((column) => column.numeric));
  const time = draft.columnOf('time');
  if (time)
    draft.assign(
      'timeFraction',
      fractions.find((column) => isFractionOf(draft, column, time)),
    );
  draft.setUnit(draft.lackingUnit('timeFraction'), 'ms');
  if (time && !isDated(draft, time) && !draft.has('year')) {
    const others = dates.filter((column) => column !== time);
    draft.assign('date', others.find((column) => isOfFix(column) === isOfFix(time)) ?? others[0]);
  }
  const stopped = all.filter((column) => !wholes.includes(column));
  if (time && !draft.isGiven('time') && stopped.includes(all[0]))
    draft.notes.push(`"${all[0].name}" does not run with the rows, so "${time.name}" is the time.`);
  if (time && !isOfFix(time) && !draft.has('hour')) return;
  const loggers = wholes.filter((column) => column !== time && !isOfFix(column) && !SINCE_A_START.test(column.words));
  const logger = loggers.find(({ words }) => !COMPASS_TIME.test(words)) ?? loggers[0];
  draft.assign(draft.has('time', 'gpsTow') ? 'loggerTime' : 'time', logger);
  if (!time || GNSS_TIME.test(time.words) || !isDated(draft, time)) return;
  const own = [loggers.find(({ words }) => COMPASS_TIME.test(words)), logger];
  draft.assign(
    'compassTime',
    own.find((column) => column && isDated(draft, column)),
  );
}

/** A clock rises while the vehicle moves. The start of the flight, a countdown or the time of a lap does not. */
function keepsRunning(draft: Draft, column: Column): boolean {
  const values = column.numeric
    ? known(draft.written(column))
    : column.cells.map((cell) => {
        const { dayS, timeOfDayS = 0 } = parseEitherOrder(cell) ?? {};
        return (dayS || 0) + timeOfDayS;
      });
  const count = (sign: number): number => values.filter((value, i) => Math.sign(value - values[i - 1]) === sign).length;
  const moves = draft.numeric('latitude')?.cells.filter((cell, i, cells) => cell !== cells[i - 1]).length ?? 0;
  return count(1) > Math.max(count(-1), LEAST_TICKS_PER_MOVE * moves);
}

/** A count since the start is dated by a column that holds that start. */
function dateByStart(draft: Draft): void {
  const time = draft.mapped.get('time');
  const start = [...draft.candidates('time'), ...draft.candidates('date')].find(
    (column) => !column.numeric && isDated(draft, column) && !keepsRunning(draft, column),
  );
  if (!start || !time?.column.numeric || draft.has('date', 'year') || isDated(draft, time.column)) return;
  const { dayS = 0, timeOfDayS = 0, zoneS = 0 } = parseEitherOrder(start.cells[0]) ?? {};
  const [firstS] = known(draft.read(clockReaders(draft.mapped, draft.survey, {}).time));
  draft.settings.startUtcS ??= dayS + timeOfDayS - (zoneS || 0) - firstS || undefined;
}

function unnamedClocks(draft: Draft): Column[] {
  const { columns, layout } = draft.survey;
  const isStamp = (column: Column): boolean => Boolean(layout.stamped) && column === columns.at(-1);
  return columns.filter((column) => !column.meaning && !column.numeric && (isStamp(column) || isDated(draft, column)));
}

/** The fix's own time is best, then any that has a date. A ROS stamp is nearer the sample than the bag's time. */
function merit(draft: Draft, column: Column): number {
  const { words, meaning } = column;
  const dated = isDated(draft, column);
  const merits = [
    GNSS_TIME.test(words) || (isOfFix(column) && dated),
    meaning !== undefined,
    dated,
    !SINCE_A_START.test(words),
    hasTimeOfDay(column) && draft.candidates('date').length > 0,
    /header|utc/.test(words),
  ];
  return merits.reduce((sum, holds) => 2 * sum + Number(holds), 0);
}

function isFractionOf(draft: Draft, column: Column, whole: Column): boolean {
  if (column === whole || !column.numeric || !['ms', 'us', 'ns'].includes(column.unit ?? '')) return false;
  const belowOneSecond = largestSize(draft.written(column)) * SECONDS_PER_UNIT[column.unit ?? ''] < 1;
  return belowOneSecond && (column.words === whole.words || column.words === '');
}

function noteAssumptions(draft: Draft): void {
  if (median(draft.values('gpsWeek')) < 1024 && !draft.has('gpsCycle'))
    draft.notes.push(
      `"${draft.nameOf('gpsWeek')}" is below 1024, so the date may lack its rollovers (--week-rollovers 2).`,
    );
  const time = draft.mapped.get('time');
  if (!time || draft.settings.utcOffsetH !== undefined || GNSS_TIME.test(time.column.words)) return;
  const zoneless =
    time.unit === 'excel' ||
    (time.unit === 'text' && Number.isNaN(parseEitherOrder(time.column.cells[0] ?? '')?.zoneS));
  if (zoneless) draft.notes.push(`"${time.column.name}" names no time zone, and is taken as UTC.`);
}

/** With the least and the most that each can be. */
const PARTS = {
  year: ['year|yr|yyyy|yy|jahr', 0, 2200],
  month: ['month|mon|mo|mm|monat', 0, 12],
  day: ['day|dd|tag', 0, 31],
  hour: ['hours?|hrs?|hh|stunde', 0, 24],
  minute: ['minutes?|mins?|mi|mm', 0, 59],
  second: ['seconds?|secs?|ss|sekunde', 0, 61],
  '10ms': ['centi ?seconds?|hundredths?|cs|cc', 0, 99],
  ms: ['milli ?sec(ond)?s?|msecs?|millis|ms', 0, 999],
  ns: ['nano( ?sec(ond)?s?)?|nsecs?|ns', -1e9, 1e9],
} as const;

/** A receiver writes 255 and the like until it has the time. */
const ODD_SHARE = 0.1;

/** Sketches and receivers' own tools write the year to the second as columns, often under a prefix such as `gps`. */
export function guessTimeParts(draft: Draft): void {
  if (draft.isGiven('time', 'gpsTow')) return;
  const find = (part: keyof typeof PARTS, after?: Column): Column | undefined => {
    const [names, least, most] = PARTS[part];
    const pattern = new RegExp(`^((gps|gnss|utc|rtc|time|date|nav|pvt) ?){0,2}(${names})$`);
    const fitting = draft.survey.columns.filter(
      (column) =>
        column.numeric &&
        pattern.test(splitWords(draft.survey.layout.titles[column.index])) &&
        quantile(draft.written(column), ODD_SHARE) >= least &&
        quantile(draft.written(column), 1 - ODD_SHARE) <= most,
    );
    // MM is the month after a year, and the minute after an hour.
    return fitting.find(({ index }) => index > (after?.index ?? -1)) ?? fitting[0];
  };
  const year = find('year');
  const [month, day] = [find('month', year), find('day')];
  if (year && month && day && !draft.isGiven('date')) {
    draft.assign('year', year);
    draft.assign('month', month);
    draft.assign('day', day);
  }
  const hour = find('hour');
  const [minute, second] = [find('minute', hour), find('second', hour)];
  if (!hour || !minute || !second) return;
  draft.assign('hour', hour);
  draft.assign('minute', minute);
  draft.assign('time', second, 's');
  for (const unit of ['10ms', 'ms', 'ns'] as const) draft.assign('timeFraction', find(unit, second), unit);
}
