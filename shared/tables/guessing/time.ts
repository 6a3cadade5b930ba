import { DAY_S, WEEK_S } from '../../gnss/time.ts';
import { type DateOrder, parseTimeText } from '../../gnss/time-text.ts';
import { usualIntervalS } from '../../series/sampling.ts';
import { median } from '../../statistics/quantile.ts';
import { type Column, spread } from '../layout/survey.ts';
import { SECONDS_PER_UNIT } from '../mapping/quantities.ts';
import { type Draft, known, largestSize } from './draft.ts';

const GNSS_TIME = /\b(utc|gps|gnss|gpst|gpstime|utctime)\b/;
const SINCE_A_START = /\b(elapsed|since (?!gps|epoch|1970|unix)|duration)/;
const COUNTING_UNITS = ['s', 'ms', 'us', 'ns'];
/** 1990 to 2100. */
const UNIX_RANGE_S = [6.3e8, 4.1e9];
const SERIAL_RANGE_DAYS = [32_874, 73_050];
/** Nothing logs so rarely, or so often, and so a usual step tells one unit from the next. */
const LONGEST_STEP_S = 600;
const LONGEST_BARE_STEP_S = 5;
const LONGEST_STEP_DAYS = 0.0007;

export function guessTime(draft: Draft): void {
  if (!draft.isGiven('time')) {
    draft.assign('gpsTow', draft.numeric('gpsTow'));
    const weekless = draft.numeric('gpsWeek') && draft.candidates('time').find((column) => isTimeOfWeek(draft, column));
    draft.assign('gpsTow', weekless);
  }
  if (draft.has('gpsTow')) draft.assign('gpsWeek', draft.numeric('gpsWeek'));
  assignClocks(draft);
  draft.setUnit(draft.lackingUnit('gpsTow'), largestSize(draft.values('gpsTow')) > WEEK_S ? 'ms' : 's');
  for (const quantity of ['time', 'loggerTime'] as const) settleClockUnit(draft, quantity);
  settleDateUnit(draft);
  settleDateOrder(draft);
  noteAssumedZone(draft);
}

function isTimeOfWeek(draft: Draft, column: Column): boolean {
  return (
    column.numeric && /^(gps|gpst|gpstime)\b/.test(column.words) && largestSize(draft.written(column)) < WEEK_S * 1000
  );
}

function assignClocks(draft: Draft): void {
  const dates = draft.candidates('date').filter((column) => column.numeric || isTimeText(column));
  const clocks = [...draft.candidates('time'), ...dates.filter(hasTimeOfDay), ...unnamedClocks(draft)]
    .filter((column) => (column.numeric ? largestSize(draft.written(column)) > 0 : hasTimeOfDay(column)))
    .sort((a, b) => merit(draft, b) - merit(draft, a));
  const wholes = clocks.filter((column) => !clocks.some((other) => isFractionOf(draft, column, other)));
  if (draft.has('gpsTow') && !draft.has('gpsWeek') && wholes.some((column) => isDated(draft, column)))
    draft.drop('gpsTow');
  if (!draft.has('gpsTow')) draft.assign('time', wholes[0] ?? dates.find((column) => column.numeric));
  const time = draft.columnOf('time');
  if (time)
    draft.assign(
      'timeFraction',
      clocks.find((column) => isFractionOf(draft, column, time)),
    );
  draft.setUnit(draft.lackingUnit('timeFraction'), 'ms');
  if (time && !isDated(draft, time))
    draft.assign(
      'date',
      dates.find((column) => column !== time),
    );
  if (time && !GNSS_TIME.test(time.words)) return;
  const isLoggers = ({ words }: Column): boolean => !GNSS_TIME.test(words) && !SINCE_A_START.test(words);
  draft.assign(draft.has('time', 'gpsTow') ? 'loggerTime' : 'time', wholes.find(isLoggers));
}

function unnamedClocks(draft: Draft): Column[] {
  return draft.survey.columns.filter((column) => !column.meaning && !column.numeric && isDated(draft, column));
}

/** The receiver's own time is best, then any that has a date. A ROS stamp is nearer the sample than the bag's time. */
function merit(draft: Draft, column: Column): number {
  const { words, meaning } = column;
  const merits = [
    GNSS_TIME.test(words),
    meaning !== undefined,
    isDated(draft, column),
    !SINCE_A_START.test(words),
    /header/.test(words),
  ];
  return merits.reduce((sum, holds) => 2 * sum + Number(holds), 0);
}

function isFractionOf(draft: Draft, column: Column, whole: Column): boolean {
  if (column === whole || !column.numeric || !['ms', 'us', 'ns'].includes(column.unit ?? '')) return false;
  const belowOneSecond = largestSize(draft.written(column)) * SECONDS_PER_UNIT[column.unit ?? ''] < 1;
  return belowOneSecond && (column.words === whole.words || column.words === '');
}

function isTimeText({ cells }: Column): boolean {
  const examined = spread(cells);
  return examined.filter((cell) => parseEitherOrder(cell)).length > examined.length / 2;
}

function parseEitherOrder(cell: string): ReturnType<typeof parseTimeText> {
  return parseTimeText(cell, 'day-first') ?? parseTimeText(cell, 'month-first');
}

function hasTimeOfDay(column: Column): boolean {
  return isTimeText(column) && spread(column.cells).some((cell) => Number.isFinite(parseEitherOrder(cell)?.timeOfDayS));
}

function isDated(draft: Draft, column: Column): boolean {
  if (!column.numeric)
    return hasTimeOfDay(column) && spread(column.cells).some((cell) => Number.isFinite(parseEitherOrder(cell)?.dayS));
  const values = known(draft.written(column));
  return unixUnit(values) !== undefined || isSerialDate(values, column);
}

function unixUnit(values: number[]): string | undefined {
  return COUNTING_UNITS.find((unit) => {
    const [timeS, stepS] = [median(values), usualIntervalS(values) || 0].map((value) => value * SECONDS_PER_UNIT[unit]);
    return timeS > UNIX_RANGE_S[0] && timeS < UNIX_RANGE_S[1] && stepS <= LONGEST_STEP_S;
  });
}

function isSerialDate(values: number[], { unit }: Column): boolean {
  const days = median(values);
  return (
    !unit && days > SERIAL_RANGE_DAYS[0] && days < SERIAL_RANGE_DAYS[1] && usualIntervalS(values) < LONGEST_STEP_DAYS
  );
}

/** Digits such as 134559 are followed by 134600. */
function isClockDigits(values: number[], { words }: Column): boolean {
  if (!values.every((value) => value >= 0 && value < 240_000 && value % 100 < 60.5 && value % 10_000 < 6000))
    return false;
  const skipsForty = values.some(
    (value, i) => value - values[i - 1] > 40 && value - values[i - 1] < 46 && value % 100 < 6,
  );
  return (
    skipsForty ||
    /hh ?mm/.test(words) ||
    (values[0] > DAY_S && /^(utc|utc time|time)$/.test(words) && usualIntervalS(values) <= 1)
  );
}

function settleClockUnit(draft: Draft, quantity: 'time' | 'loggerTime'): void {
  const column = draft.columnOf(quantity);
  const stated = draft.mapped.get(quantity)?.unit;
  if (!column || (stated && draft.isGiven(quantity))) return;
  const values = known(draft.written(column));
  const unix = unixUnit(values);
  const unit = stated ?? unix;
  if (!column.numeric || hasTimeOfDay(column))
    draft.setUnit([quantity], /\bgpst\b/.test(column.words) ? 'gps-text' : 'text');
  else if (unit && unit !== 'us' && unix && /\bgps epoch|\bgpst\b/.test(column.words))
    draft.setUnit([quantity], `gps-${unit}`);
  else if (unit && unit !== 'us' && unix && /^gps( ?time)?$/.test(column.words))
    draft.ask([quantity], [unit, `gps-${unit}`]);
  else if (unix) draft.setUnit([quantity], unix);
  else if (stated) return;
  else if (isSerialDate(values, column) || (largestSize(values) < 1 && usualIntervalS(values) < LONGEST_STEP_DAYS)) {
    draft.settle([quantity], 'excel', 'days as a spreadsheet counts them, by their size');
  } else if (isClockDigits(values, column) || draft.survey.layout.vbox) draft.setUnit([quantity], 'hhmmss');
  else settleByStep(draft, quantity, values);
}

function settleByStep(draft: Draft, quantity: 'time' | 'loggerTime', values: number[]): void {
  const step = usualIntervalS(values) || 1;
  const index = COUNTING_UNITS.findIndex((unit) => step * SECONDS_PER_UNIT[unit] < LONGEST_BARE_STEP_S);
  if (index <= 0) draft.setUnit([quantity], 's');
  else
    draft.ask(
      [quantity],
      [index, index - 1, index + 1].flatMap((at) => COUNTING_UNITS[at] ?? []),
    );
}

function settleDateUnit(draft: Draft): void {
  const column = draft.columnOf('date');
  if (!column || draft.lackingUnit('date').length === 0) return;
  const value = median(draft.written(column));
  if (isTimeText(column)) draft.setUnit(['date'], 'text');
  else if (value > 19_000_000) draft.setUnit(['date'], 'yyyymmdd');
  else if (column.cells[0].trim().length === 5 && value > SERIAL_RANGE_DAYS[0])
    draft.ask(['date'], ['excel', 'ddmmyy']);
  else draft.settle(['date'], 'ddmmyy', 'as in NMEA');
}

function settleDateOrder(draft: Draft): void {
  const cells = (['date', 'time', 'loggerTime'] as const).flatMap((quantity) =>
    spread(draft.columnOf(quantity)?.cells ?? []),
  );
  const dayS = (cell: string, order: DateOrder): number => parseTimeText(cell, order)?.dayS ?? Number.NaN;
  const differing = cells.filter((cell) => !Object.is(dayS(cell, 'day-first'), dayS(cell, 'month-first')));
  if (draft.settings.dateOrder || differing.length === 0) return;
  // A drive that passes midnight moves on by a day and not by a month, and an impossible date counts as a year.
  const spanS = (order: DateOrder): number => {
    const days = known(cells.map((cell) => dayS(cell, order)));
    const impossibleS = (cells.length - days.length) * 365 * DAY_S;
    return impossibleS + (days.length > 0 ? Math.max(...days) - Math.min(...days) : 0);
  };
  const monthFirst =
    spanS('month-first') < spanS('day-first') ||
    (spanS('month-first') === spanS('day-first') && /[AP]M/i.test(cells.join()));
  const orders: DateOrder[] = monthFirst ? ['month-first', 'day-first'] : ['day-first', 'month-first'];
  draft.settings.dateOrder = orders[0];
  if (spanS('month-first') !== spanS('day-first')) return;
  draft.questions.push({
    question: `Does the day or the month come first in "${differing[0].trim()}"?`,
    answers: orders.map((dateOrder) => ({ label: dateOrder, mapping: { dateOrder } })),
  });
}

function noteAssumedZone(draft: Draft): void {
  const time = draft.mapped.get('time');
  if (!time || draft.settings.utcOffsetH !== undefined || GNSS_TIME.test(time.column.words)) return;
  const zoneless =
    time.unit === 'excel' ||
    (time.unit === 'text' && Number.isNaN(parseEitherOrder(time.column.cells[0] ?? '')?.zoneS));
  if (zoneless) draft.notes.push(`"${time.column.name}" names no time zone, and is taken as UTC.`);
}
