import { firstIndexFrom } from './sampling.ts';
import { sliceRows, type Table } from './table.ts';

/** The rows at or after a time, sharing the table's memory. */
export function rowsFrom<Column extends string>(table: Table<Column | 'timeS'>, fromS: number): typeof table {
  return sliceRows(table, firstIndexFrom(table.timeS, fromS), table.length);
}

/** The rows strictly after a time, or all of them if it is NaN. */
export function rowsAfter<Column extends string>(table: Table<Column | 'timeS'>, afterS: number): typeof table {
  return sliceRows(table, table.timeS.findLastIndex((timeS) => timeS <= afterS) + 1, table.length);
}
