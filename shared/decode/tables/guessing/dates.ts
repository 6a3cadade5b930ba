import { DAY_S } from '../../../gnss/time.ts';
import { type DateOrder, midnightS, parseTimeText } from '../../../gnss/time-text.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { spread } from '../layout/survey.ts';
import { type Draft, known } from './draft.ts';
import { isTimeText, SERIAL_RANGE_DAYS } from './time-values.ts';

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
