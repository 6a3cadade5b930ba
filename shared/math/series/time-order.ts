import { pickRows, type Table } from './table.ts';

/** The first row that is no more than `leastS` after the one before, or −1. */
export function firstShortStep(timesS: Float64Array, leastS: number): number {
  for (let i = 1; i < timesS.length; i++) if (timesS[i] - timesS[i - 1] <= leastS) return i;
  return -1;
}

/** Rows of equal time keep their order. */
export function sortedByTime<Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> {
  const { timeS } = table;
  if (firstShortStep(timeS, -Number.MIN_VALUE) < 0) return table;
  return pickRows(
    table,
    Uint32Array.from(timeS, (_, i) => i).sort((a, b) => timeS[a] - timeS[b] || a - b),
  );
}

/** Sorted, keeping only the first row of each time. */
export function withRisingTimes<Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> {
  if (firstShortStep(table.timeS, 0) < 0) return table;
  const sorted = sortedByTime(table);
  const { timeS } = sorted;
  return pickRows(
    sorted,
    Uint32Array.from(timeS, (_, i) => i).filter((i) => timeS[i] !== timeS[i - 1]),
  );
}
