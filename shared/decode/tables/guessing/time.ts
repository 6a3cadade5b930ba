import { WEEK_S } from '../../../gnss/time.ts';
import { median, quantile } from '../../../math/statistics/samples.ts';
import { USUAL_SPEED_UNITS } from '../../units/speed.ts';
import type { Meaning } from '../layout/header-rules.ts';
import { splitWords } from '../layout/header-words.ts';
import type { Column } from '../layout/survey.ts';
import { SECONDS_PER_UNIT } from '../mapping/quantities.ts';
import { hasFixColumns } from '../reading/fix.ts';
import { hasTimeOfDay, isDated, isTimeText, parseEitherOrder, settleClocks, unixUnit } from './clock-units.ts';
import { type Draft, known, largestSize, lengthsOf } from './draft.ts';
import { measurePositions } from './position.ts';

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
    draft.take('gpsTow');
    const weekless = draft.numeric('gpsWeek') && draft.candidates('time').find((column) => isTimeOfWeek(draft, column));
    draft.assign('gpsTow', weekless);
  }
  if (draft.has('gpsTow')) draft.take('gpsWeek', 'gpsCycle');
  assignClocks(draft);
  settleClocks(draft);
  dateByStart(draft);
  noteAssumptions(draft);
}

function isTimeOfWeek(draft: Draft, column: Column): boolean {
  const isNamed = column.numeric && /^(gps|gpst|gpstime)\b/.test(column.words);
  return isNamed && largestSize(draft.written(column)) < WEEK_S * 1000;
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
  draft.assign('timeFraction', time && fractions.find((column) => isFractionOf(draft, column, time)));
  draft.assume(['timeFraction'], 'ms');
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
  const dated = own.find((column) => column && isDated(draft, column));
  draft.assign('compassTime', dated);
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
  const [firstS] = known(draft.timesS('time', {}));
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
function guessTimeParts(draft: Draft): void {
  if (draft.isGiven('time', 'gpsTow')) return;
  const find = (part: keyof typeof PARTS, after?: Column): Column | undefined => {
    const [names, least, most] = PARTS[part];
    const pattern = new RegExp(`^((gps|gnss|utc|rtc|time|date|nav|pvt) ?){0,2}(${names})$`);
    const fitting = draft.survey.columns
      .filter(({ numeric, index }) => numeric && pattern.test(splitWords(draft.survey.layout.titles[index])))
      .filter((column) => quantile(draft.written(column), ODD_SHARE) >= least)
      .filter((column) => quantile(draft.written(column), 1 - ODD_SHARE) <= most);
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

/** When the position changes within this share of the shared times, the rows are fixes of their own. */
const LEAST_CHANGING_SHARE = 0.5;
/** Such as 1.71568E+12. */
const CUT_TO_SIX_DIGITS = /^\s*\d[.,]\d{1,5}E\+(09|1\d)\s*$/i;

/** A spreadsheet saves times as it shows them, often to the second or the minute, and so do simple loggers. */
export function guessSharedTimes(draft: Draft): void {
  if (!draft.has('time') || draft.has('sentence')) return;
  const cells = draft.columnOf('time')?.cells.slice(0, 2) ?? [];
  if (cells[0] === cells[1] && CUT_TO_SIX_DIGITS.test(cells[0])) {
    draft.notes.push(
      `"${draft.nameOf('time')}" has lost its digits, as when a spreadsheet saves it, so nearly all rows are left out. Use the logger's own file, or count the rows as seconds (--map time=none).`,
    );
    return;
  }
  const timesS = draft.timesS();
  const knownS = known(timesS);
  if (!knownS.every(Number.isInteger)) return;
  const periodS = knownS.every((timeS) => timeS % 60 === 0) && knownS.some(Boolean) ? 60 : 1;
  const groups: { first: number; end: number }[] = [];
  for (let first = 0, end = 1; first < timesS.length; first = end++) {
    while (timesS[end] === timesS[first]) end++;
    groups.push({ first, end });
  }
  const counts = groups.map(({ first, end }) => end - first);
  const rows = counts.length > 4 ? median(counts) : Math.max(...counts);
  if (rows < 2 || (groups.length === 1 && periodS === 1)) return;
  if (hasFixColumns(draft) && periodS === 1) {
    // A receiver's time is rightly the same in all the rows that repeat its fix, and the line order times the rest.
    const places = draft.values(draft.has('latitude') ? 'latitude' : 'speed');
    const moving = groups.filter(({ first, end }) => end < places.length && places[end] !== places[first]);
    const changing = moving.filter(({ first, end }) => new Set(places.slice(first, end).filter(Boolean)).size > 1);
    if (changing.length <= LEAST_CHANGING_SHARE * moving.length) return;
  }
  draft.sharedTimes = { periodS, rows };
  const period = periodS === 60 ? 'minute' : 'second';
  draft.notes.push(
    `"${draft.nameOf('time')}" is in whole ${period}s, so that rows share a time. They are spread evenly over their ${period}.`,
  );
}

/** Such times pair a row's own values, but cannot judge a speed. */
export function hasRoughTimes(draft: Draft): boolean {
  return draft.sharedTimes?.periodS === 60 || draft.questionAbout('time') !== undefined;
}

const TICKS = ['s', '100ms', '10ms', 'ms', '100us', 'us', 'ns'];
const SPEEDS: Meaning[][] = [['speed'], ['velocityEast', 'velocityNorth'], ['velocityX', 'velocityY']];

/** Answers the question of a counter's unit, where only one makes the positions move at the stated speed. */
export function settleTicks(draft: Draft): void {
  const question = draft.questionAbout('time');
  const assumed = draft.unitOf('time') ?? '';
  const columns = SPEEDS.map((parts) => parts.flatMap((part) => draft.numeric(part) ?? [])).find(([first]) => first);
  if (!question || !TICKS.includes(assumed) || !columns) return;
  // Of a count with a date, the question is when it began, and no speed answers that.
  if (unixUnit(known(draft.written(draft.columnOf('time'))))) return;
  const speeds = lengthsOf(columns.map((column) => draft.written(column)));
  const fitting = TICKS.filter((tick) => {
    draft.setUnit(['time'], tick);
    // The usual units tell the speed's and the clock's at once, as no two differ by a power of ten.
    return USUAL_SPEED_UNITS.includes(measurePositions(draft).fitSpeeds(speeds).unit ?? '');
  });
  draft.setUnit(['time'], assumed);
  if (fitting.length !== 1) return;
  draft.questions.splice(draft.questions.indexOf(question), 1);
  draft.settle(['time'], fitting[0], 'at which the positions agree with the speed');
}
