import { parseTimeText } from '../../../gnss/time-text.ts';
import { usualIntervalS } from '../../../math/series/sampling.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { type Column, spread } from '../layout/survey.ts';
import { SECONDS_PER_UNIT, TICK_EPOCHS_S, TICKS_PER_S } from '../mapping/quantities.ts';
import { type Draft, known } from './draft.ts';

export const COUNTING_UNITS = ['s', 'ms', 'us', 'ns'];
/** 1990 to 2100. */
const UNIX_RANGE_S = [6.3e8, 4.1e9];
export const SERIAL_RANGE_DAYS = [32_874, 73_050];
/** Nothing logs so rarely, and so a usual step tells one unit from the next. */
const LONGEST_STEP_S = 600;
export const LONGEST_STEP_DAYS = 0.0007;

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
export function tickUnit(values: number[]): string | undefined {
  return Object.keys(TICK_EPOCHS_S).find((unit) => {
    const timeS = median(values) / TICKS_PER_S - TICK_EPOCHS_S[unit];
    return timeS > UNIX_RANGE_S[0] && timeS < UNIX_RANGE_S[1];
  });
}

export function isSerialDate(values: number[], { unit }: Column): boolean {
  const days = median(values);
  return (
    !unit && days > SERIAL_RANGE_DAYS[0] && days < SERIAL_RANGE_DAYS[1] && usualIntervalS(values) < LONGEST_STEP_DAYS
  );
}
