import { firstIndexFrom, type TimeSpan } from './sampling.ts';
import { sliceRows, type Table } from './table.ts';

/** The rows at or after a time, sharing the table's memory. */
export function rowsFrom<Column extends string>(table: Table<Column | 'timeS'>, fromS: number): typeof table {
  return sliceRows(table, firstIndexFrom(table.timeS, fromS), table.length);
}

/** The rows from the span's start up to its end, sharing the table's memory. */
export function rowsWithin<Column extends string>(table: Table<Column | 'timeS'>, span: TimeSpan): typeof table {
  return sliceRows(table, firstIndexFrom(table.timeS, span.startS), firstIndexFrom(table.timeS, span.endS));
}

/** The rows strictly after a time, or all of them if it is NaN. */
export function rowsAfter<Column extends string>(table: Table<Column | 'timeS'>, afterS: number): typeof table {
  return sliceRows(table, table.timeS.findLastIndex((timeS) => timeS <= afterS) + 1, table.length);
}
