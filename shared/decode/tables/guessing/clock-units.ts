import { DAY_S, gpsToUtcS, leapSecondsAt, WEEK_S } from '../../../gnss/time.ts';
import { type DateOrder, midnightS, parseTimeText } from '../../../gnss/time-text.ts';
import { usualIntervalS } from '../../../math/series/sampling.ts';
import { median } from '../../../math/statistics/samples.ts';
import { type Column, spread } from '../layout/survey.ts';
import { SECONDS_PER_UNIT, TICK_EPOCHS_S, TICKS_PER_S } from '../mapping/quantities.ts';
import { clockReaders, EARLIEST_DATED_S } from '../reading/clock.ts';
import { ZONE_STEP_S } from '../reading/timed-rows.ts';
import { type Draft, known, largestSize } from './draft.ts';

export type Clock = 'time' | 'loggerTime' | 'compassTime';

/** Nothing with a bare count for a time logs more rarely. */
const LONGEST_BARE_STEP_S = 5;
/** How far a logger's clock is from UTC when it has been set, its delay included. */
const AGREEING_S = 3;
const DIGIT_UNITS: [unit: string, perSecond: number][] = [
  ['hhmmss', 1],
  ['hhmmsscc', 100],
  ['hhmmssmmm', 1000],
];

export function settleClockUnit(draft: Draft, quantity: Clock): void {
  const column = draft.columnOf(quantity);
  const stated = draft.mapped.get(quantity)?.unit;
  if (!column || (stated && draft.isGiven(quantity))) return;
  const values = known(draft.written(column));
  const unix = unixUnit(values);
  const unit = stated ?? unix;
  const ticks = stated ? undefined : tickUnit(values);
  const digits = clockDigitsUnit(values, column, draft.has('date', 'year'));
  if (!column.numeric || hasTimeOfDay(column))
    draft.setUnit([quantity], /\bgpst\b/.test(column.words) ? 'gps-text' : 'text');
  else if (ticks) draft.settle([quantity], ticks, 'ticks of 100 ns as Windows counts them, by their size');
  else if (unit && unix && /\bgps epoch|\bgpst\b/.test(column.words)) draft.setUnit([quantity], `gps-${unit}`);
  else if (unit && unix && /^gps( ?time)?$/.test(column.words))
    draft.ask([quantity], [unit, `gps-${unit}`, `gpst-${unit}`]);
  else if (unix) draft.setUnit([quantity], unix);
  else if (stated) return;
  else if (isSerialDate(values, column) || (largestSize(values) < 1 && usualIntervalS(values) < LONGEST_STEP_DAYS)) {
    draft.settle([quantity], 'excel', 'days as a spreadsheet counts them, by their size');
  } else if (column.words === 'sample time fine') draft.setUnit([quantity], '100us');
  else if (digits) draft.setUnit([quantity], digits);
  else settleByStep(draft, quantity, values);
}

/** Digits such as 134559 are followed by 134600. They may run on into the fraction of the second. */
function clockDigitsUnit(written: number[], { words }: Column, besideDate: boolean): string | undefined {
  const possible = DIGIT_UNITS.map(([unit, perSecond]) => ({
    unit,
    values: written.map((value) => value / perSecond),
  })).filter(({ values }) =>
    values.every((value) => value >= 0 && value < 240_000 && value % 100 < 60.5 && value % 10_000 < 6000),
  );
  const skipsForty = ({ values }: { values: number[] }): boolean =>
    values.some((value, i) => value - values[i - 1] > 40 && value - values[i - 1] < 46 && value % 100 < 6);
  const isNamed = ({ values }: { values: number[] }, i: number): boolean =>
    /hh ?mm/.test(words) ||
    ((besideDate || (i === 0 && written[0] < 240_000 && /^(utc|utc time|time)$/.test(words))) &&
      values[0] > (besideDate ? 1e4 : DAY_S) &&
      usualIntervalS(values) <= 1);
  return (possible.find(skipsForty) ?? possible.find(isNamed))?.unit;
}

function settleByStep(draft: Draft, quantity: Clock, values: number[]): void {
  const step = usualIntervalS(values) || 1;
  const index = COUNTING_UNITS.findIndex((unit) => step * SECONDS_PER_UNIT[unit] < LONGEST_BARE_STEP_S);
  if (index <= 0) draft.setUnit([quantity], 's');
  else
    draft.ask(
      [quantity],
      [index, index - 1, index + 1].flatMap((at) => COUNTING_UNITS[at] ?? []),
    );
}

/** A "GPS time" is as often UTC as not. The logger's clock or a time of week beside it tells which. */
export function settleGpsScale(draft: Draft): void {
  const time = draft.mapped.get('time');
  if (
    !time?.unit ||
    draft.hasGivenUnit('time') ||
    !/\b(gps|gnss)/.test(time.column.words) ||
    /utc/.test(time.column.words)
  )
    return;
  const assumed = time.unit;
  const units =
    assumed === 'text'
      ? ['text', 'gps-text']
      : COUNTING_UNITS.includes(assumed)
        ? [assumed, `gps-${assumed}`, `gpst-${assumed}`]
        : [];
  const timesOfWeek = draft.written(draft.numeric('gpsTow'));
  const agrees = (unit: string): boolean => {
    draft.setUnit(['time'], unit);
    const clocks = clockReaders(draft.mapped, draft.survey, draft.settings);
    const [timesS, loggerS] = [draft.read(clocks.time), draft.read(clocks.logger)];
    if (!(median(timesS) > EARLIEST_DATED_S)) return false;
    const leadS = median(timesS.map((timeS, row) => timeS - loggerS[row]));
    if (Math.abs(leadS) < DAY_S && isNearMultiple(leadS, ZONE_STEP_S)) return true;
    const sinceGpsEpochS = (timeS: number): number => timeS + leapSecondsAt(timeS) - gpsToUtcS({ week: 0, towS: 0 });
    return [1, 1000].some((perSecond) =>
      isNearMultiple(median(timesS.map((timeS, row) => sinceGpsEpochS(timeS) - timesOfWeek[row] / perSecond)), WEEK_S),
    );
  };
  const unit = units.find(agrees);
  draft.setUnit(['time'], unit ?? assumed);
  if (!unit) return;
  const question = draft.questionAbout('time');
  if (question) draft.questions.splice(draft.questions.indexOf(question), 1);
  if (unit !== assumed) draft.settle(['time'], unit, 'the GPS scale, as the other times beside it show');
}

function isNearMultiple(valueS: number, periodS: number): boolean {
  return Math.abs(valueS - Math.round(valueS / periodS) * periodS) < AGREEING_S;
}

export function settleDateUnit(draft: Draft): void {
  const column = draft.columnOf('date');
  if (!column || draft.lackingUnit('date').length === 0) return;
  const value = median(draft.written(column));
  if (isTimeText(column)) draft.setUnit(['date'], 'text');
  else if (value > 19_000_000) draft.setUnit(['date'], 'yyyymmdd');
  else if (column.cells[0].trim().length === 5 && value > SERIAL_RANGE_DAYS[0])
    draft.ask(['date'], ['excel', 'ddmmyy']);
  else settleSixDigits(draft, value);
}

/** 140524 is day first in NMEA, and year first from Columbus and Canmore loggers. */
function settleSixDigits(draft: Draft, value: number): void {
  const [first, month, last] = [Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100];
  const [dayFirst, yearFirst] = [midnightS(last, month, first), midnightS(first, month, last)].map(Number.isFinite);
  const has = (header: string): boolean => draft.survey.columns.some(({ words }) => words === header);
  const units = (has('index') && has('tag')) || !dayFirst ? ['yymmdd', 'ddmmyy'] : ['ddmmyy', 'yymmdd'];
  if (dayFirst && yearFirst) draft.ask(['date'], units);
  else draft.settle(['date'], units[0], 'as only that is a date');
}

export function settleDateOrder(draft: Draft): void {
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

const COUNTING_UNITS = ['s', 'ms', 'us', 'ns'];
/** 1990 to 2100. */
const UNIX_RANGE_S = [6.3e8, 4.1e9];
const SERIAL_RANGE_DAYS = [32_874, 73_050];
/** Nothing logs so rarely, and so a usual step tells one unit from the next. */
const LONGEST_STEP_S = 600;
const LONGEST_STEP_DAYS = 0.0007;

export function isTimeText({ cells }: Column): boolean {
  const examined = spread(cells);
  return examined.filter((cell) => parseEitherOrder(cell)).length > examined.length / 2;
}

export function parseEitherOrder(cell: string): ReturnType<typeof parseTimeText> {
  return parseTimeText(cell, 'day-first') ?? parseTimeText(cell, 'month-first');
}

export function hasTimeOfDay(column: Column): boolean {
  return isTimeText(column) && spread(column.cells).some((cell) => Number.isFinite(parseEitherOrder(cell)?.timeOfDayS));
}

export function isDated(draft: Draft, column: Column): boolean {
  if (!column.numeric)
    return hasTimeOfDay(column) && spread(column.cells).some((cell) => Number.isFinite(parseEitherOrder(cell)?.dayS));
  const values = known(draft.written(column));
  return (tickUnit(values) ?? unixUnit(values)) !== undefined || isSerialDate(values, column);
}

export function unixUnit(values: number[]): string | undefined {
  return COUNTING_UNITS.find((unit) => {
    const [timeS, stepS] = [median(values), usualIntervalS(values) || 0].map((value) => value * SECONDS_PER_UNIT[unit]);
    return timeS > UNIX_RANGE_S[0] && timeS < UNIX_RANGE_S[1] && stepS <= LONGEST_STEP_S;
  });
}

/** As Unix nanoseconds, today's .NET ticks would be of 1990. */
function tickUnit(values: number[]): string | undefined {
  return Object.keys(TICK_EPOCHS_S).find((unit) => {
    const timeS = median(values) / TICKS_PER_S - TICK_EPOCHS_S[unit];
    return timeS > UNIX_RANGE_S[0] && timeS < UNIX_RANGE_S[1];
  });
}

function isSerialDate(values: number[], { unit }: Column): boolean {
  const days = median(values);
  return (
    !unit && days > SERIAL_RANGE_DAYS[0] && days < SERIAL_RANGE_DAYS[1] && usualIntervalS(values) < LONGEST_STEP_DAYS
  );
}
