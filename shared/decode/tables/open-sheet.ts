import { bestLayout, LINES_SEARCHED_FOR_HEADER, refuseWidth } from './layout/layout.ts';
import type { TableRow } from './layout/rows.ts';
import { reshapedRows } from './layout/survey.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { type Cell, tableRowOf } from './open-rows.ts';
import { openRows } from './open-table.ts';
import type { OpenedTable } from './read-table.ts';

const DAY_MS = 86_400_000;
/** A time of day alone is a date on a spreadsheet's day zero, in 1899 or 1904. */
const LATEST_DAY_ZERO_MS = Date.UTC(1905, 0);

/** A sheet of a workbook, with its header wherever it stands. Undefined if it is not laid out as a table. */
export function openSheet(name: string, sheet: Cell[][], mapping?: TableMapping): OpenedTable | undefined {
  const filled = sheet.filter((cells) => cells.some((cell) => String(cell ?? '').trim() !== ''));
  const width = filled[0]?.length ?? 0;
  refuseWidth(name, width);
  const holdsDays = Array.from({ length: width }, (_, column) =>
    filled.every(({ [column]: cell }) => !(cell instanceof Date) || cell.getTime() % DAY_MS === 0),
  );
  const rowOf = (cells: Cell[]): TableRow =>
    tableRowOf(cells.map((cell, column) => (cell instanceof Date ? dateText(cell, holdsDays[column]) : cell)));
  const head = filled.slice(0, LINES_SEARCHED_FOR_HEADER).map((cells) => rowOf(cells).cells);
  const layout = bestLayout([','], false, () => head);
  function* allRows(): Generator<TableRow> {
    for (const cells of filled) yield rowOf(cells);
  }
  return layout && openRows(name, layout, () => reshapedRows(allRows(), layout), mapping);
}

function dateText(date: Date, isDay: boolean): string {
  if (Number.isNaN(date.getTime())) return '';
  // A date is a fraction of days, which the reader rounds down, so that 12:00:01 may come as 12:00:00.999.
  const timeMs = date.getTime() + (date.getUTCMilliseconds() % 10 === 9 ? 1 : 0);
  const [day, timeOfDay] = new Date(timeMs).toISOString().slice(0, -1).split('T');
  if (timeMs < LATEST_DAY_ZERO_MS) return timeOfDay;
  return isDay ? day : `${day} ${timeOfDay}`;
}
