import { DAY_S, gpsToUtcS, leapSecondsAt, WEEK_S } from '../../../gnss/time.ts';
import { type DateOrder, midnightS, parseTimeText } from '../../../gnss/time-text.ts';
import { usualIntervalS } from '../../../math/series/sampling.ts';
import { median } from '../../../math/statistics/samples.ts';
import { type Column, spread } from '../layout/survey.ts';
import { SECONDS_PER_UNIT, TICK_EPOCHS_S, TICKS_PER_S } from '../mapping/quantities.ts';
import { CLOCKS, type Clock, DIGITS_PER_SECOND, EARLIEST_DATED_S } from '../reading/clock.ts';
import { ZONE_STEP_S } from '../reading/timed-rows.ts';
import { type Draft, isWithin, known, largestSize } from './draft.ts';

/** Nothing with a bare count for a time logs more rarely. */
const LONGEST_BARE_STEP_S = 5;
/** How far a logger's clock is from UTC when it has been set, its delay included. */
const AGREEING_S = 3;

/** The units of the columns that have been taken for clocks and dates. */
export function settleClocks(draft: Draft): void {
  draft.assume(['gpsTow'], largestSize(draft.values('gpsTow')) > WEEK_S ? 'ms' : 's');
  for (const clock of CLOCKS) {
    if (clock === 'time' && draft.has('hour')) draft.assume([clock], 's');
    else settleClockUnit(draft, clock);
  }
  settleDateUnit(draft);
  settleDateOrder(draft);
  settleGpsScale(draft);
}

function settleClockUnit(draft: Draft, quantity: Clock): void {
  const column = draft.columnOf(quantity);
  const stated = draft.unitOf(quantity);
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
  else if (unit && unix && /^gps( ?time)?$/.test(column.words)) draft.ask([quantity], scalesOf(unit));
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
  const valuesIn = (unit: string): number[] => written.map((value) => value / DIGITS_PER_SECOND[unit]);
  const isClock = (value: number): boolean => value >= 0 && value < 240_000 && value % 100 < 60.5 && value % 1e4 < 6000;
  const possible = Object.keys(DIGITS_PER_SECOND).filter((unit) => valuesIn(unit).every(isClock));
  const skipsForty = (value: number, i: number, values: number[]): boolean =>
    value - values[i - 1] > 40 && value - values[i - 1] < 46 && value % 100 < 6;
  const isNamed = (unit: string, i: number): boolean =>
    /hh ?mm/.test(words) ||
    ((besideDate || (i === 0 && written[0] < 240_000 && /^(utc|utc time|time)$/.test(words))) &&
      valuesIn(unit)[0] > (besideDate ? 1e4 : DAY_S) &&
      usualIntervalS(valuesIn(unit)) <= 1);
  return possible.find((unit) => valuesIn(unit).some(skipsForty)) ?? possible.find(isNamed);
}

function settleByStep(draft: Draft, quantity: Clock, values: number[]): void {
  const step = usualIntervalS(values) || 1;
  const index = COUNTING_UNITS.findIndex((unit) => step * SECONDS_PER_UNIT[unit] < LONGEST_BARE_STEP_S);
  const nearest = [index, index - 1, index + 1].flatMap((at) => COUNTING_UNITS[at] ?? []);
  if (index <= 0) draft.setUnit([quantity], 's');
  else draft.ask([quantity], nearest);
}

/** A "GPS time" is as often UTC as not. The logger's clock or a time of week beside it tells which. */
function settleGpsScale(draft: Draft): void {
  const [assumed, words] = [draft.unitOf('time'), draft.columnOf('time')?.words ?? ''];
  if (!assumed || draft.hasGivenUnit('time') || !/\b(gps|gnss)/.test(words) || /utc/.test(words)) return;
  const units = COUNTING_UNITS.includes(assumed) ? scalesOf(assumed) : assumed === 'text' ? ['text', 'gps-text'] : [];
  const timesOfWeek = draft.written('gpsTow');
  const agrees = (unit: string): boolean => {
    draft.setUnit(['time'], unit);
    const [timesS, loggerS] = [draft.timesS(), draft.timesS('loggerTime')];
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

function settleDateUnit(draft: Draft): void {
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
  const isColumbus = draft.hasHeader(/^index$/) && draft.hasHeader(/^tag$/);
  const units = isColumbus || !dayFirst ? ['yymmdd', 'ddmmyy'] : ['ddmmyy', 'yymmdd'];
  if (dayFirst && yearFirst) draft.ask(['date'], units);
  else draft.settle(['date'], units[0], 'as only that is a date');
}

function settleDateOrder(draft: Draft): void {
  const cells = (['date', 'time', 'loggerTime'] as const).flatMap((part) => spread(draft.columnOf(part)?.cells ?? []));
  const dayS = (cell: string, order: DateOrder): number => parseTimeText(cell, order)?.dayS ?? Number.NaN;
  const differing = cells.filter((cell) => !Object.is(dayS(cell, 'day-first'), dayS(cell, 'month-first')));
  if (draft.settings.dateOrder || differing.length === 0) return;
  // A drive that passes midnight moves on by a day and not by a month, and an impossible date counts as a year.
  const spanS = (order: DateOrder): number => {
    const days = known(cells.map((cell) => dayS(cell, order)));
    const impossibleS = (cells.length - days.length) * 365 * DAY_S;
    return impossibleS + (days.length > 0 ? Math.max(...days) - Math.min(...days) : 0);
  };
  const excessS = spanS('month-first') - spanS('day-first');
  const monthFirst = excessS < 0 || (excessS === 0 && /[AP]M/i.test(cells.join()));
  const orders: DateOrder[] = monthFirst ? ['month-first', 'day-first'] : ['day-first', 'month-first'];
  draft.settings.dateOrder = orders[0];
  if (excessS !== 0) return;
  draft.questions.push({
    question: `Does the day or the month come first in "${differing[0].trim()}"?`,
    answers: orders.map((dateOrder) => ({ label: dateOrder, mapping: { dateOrder } })),
  });
}

const COUNTING_UNITS = ['s', 'ms', 'us', 'ns'];
const scalesOf = (unit: string): string[] => [unit, `gps-${unit}`, `gpst-${unit}`];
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
  const [usual, step] = [median(values), usualIntervalS(values) || 0];
  const fits = (unitS: number): boolean => isWithin(UNIX_RANGE_S, usual * unitS) && step * unitS <= LONGEST_STEP_S;
  return COUNTING_UNITS.find((unit) => fits(SECONDS_PER_UNIT[unit]));
}

/** As Unix nanoseconds, today's .NET ticks would be of 1990. */
function tickUnit(values: number[]): string | undefined {
  const countS = median(values) / TICKS_PER_S;
  return Object.keys(TICK_EPOCHS_S).find((unit) => isWithin(UNIX_RANGE_S, countS - TICK_EPOCHS_S[unit]));
}

function isSerialDate(values: number[], { unit }: Column): boolean {
  return !unit && isWithin(SERIAL_RANGE_DAYS, median(values)) && usualIntervalS(values) < LONGEST_STEP_DAYS;
}
