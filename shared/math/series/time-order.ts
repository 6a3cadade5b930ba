import { pickRows, type Table } from './table.ts';

/** Rows of equal time keep their order. */
export function sortedByTime<Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> {
  const { timeS } = table;
  if (!timeS.some((eachS, i) => eachS < timeS[i - 1])) return table;
  return pickRows(
    table,
    Uint32Array.from(timeS, (_, i) => i).sort((a, b) => timeS[a] - timeS[b] || a - b),
  );
}

/** Sorted, keeping only the first row of each time. */
export function withRisingTimes<Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> {
  const sorted = sortedByTime(table);
  const { timeS } = sorted;
  if (!timeS.some((eachS, i) => eachS === timeS[i - 1])) return sorted;
  return pickRows(
    sorted,
    Uint32Array.from(timeS, (_, i) => i).filter((i) => timeS[i] !== timeS[i - 1]),
  );
}
