import { nearestRow } from '../../math/series/sampling.ts';
import { columnNames, hasKnownValue, type Table } from '../../math/series/table.ts';
import { spreadIndices } from '../../math/statistics/samples.ts';
import { CLOCK_COLUMNS, type SensorPart } from '../parts/parts.ts';
import { interleave } from './devices.ts';

const SAME_TIME_S = 0.006;
const MOST_ROWS_COMPARED = 500;
const LEAST_EQUAL_SHARE = 0.8;

type Rows = Table<never>;

/** The device's own times, or else the logger's. */
export function timesOf({ rows }: SensorPart): Float64Array {
  return Number.isNaN(rows.timeS[0]) ? rows.hostS : rows.timeS;
}

/** The columns that hold a measurement. */
export function measuredColumns(rows: Rows): string[] {
  const isClock = (name: string): boolean => CLOCK_COLUMNS.some((clock) => clock === name);
  return columnNames(rows).filter((name) => !isClock(name) && hasKnownValue(rows[name]));
}

export function haveEqualRows(a: Rows, aRow: number, b: Rows, bRow: number, columns: string[]): boolean {
  return columns.every((name) => Object.is((a as Table<string>)[name][aRow], (b as Table<string>)[name][bRow]));
}

/** Whether one part follows the other, or two files hold the very same samples where they overlap. */
export function followsOrRepeats(a: SensorPart, b: SensorPart): boolean {
  const [aS, bS] = [timesOf(a), timesOf(b)];
  if (!interleave(aS, bS)) return true;
  if (a.input === b.input) return false;
  const [from, to] = [aS[0], aS[aS.length - 1]].map((timeS) => nearestRow(bS, timeS));
  const rows = spreadIndices(to - from + 1, MOST_ROWS_COMPARED).map((i) => from + i);
  const columns = measuredColumns(a.rows);
  const equal = rows.filter((row) => haveEqualRows(a.rows, nearestRow(aS, bS[row], SAME_TIME_S), b.rows, row, columns));
  return equal.length > LEAST_EQUAL_SHARE * rows.length;
}

/** Whether two sources that are named after their files hold the same quantities, as when a logger starts a new file. */
export function areFilesOfOneKind(a: SensorPart, b: SensorPart): boolean {
  const [kindA, kindB] = [a, b].map(({ name, input }) => {
    const fileName = input.name.replace(/.*[\\/]/, '');
    return name.includes(fileName) ? name.replace(fileName, '') : undefined;
  });
  if (a.input === b.input || kindA === undefined || kindA !== kindB || Number.isNaN(timesOf(a)[0] + timesOf(b)[0]))
    return false;
  return measuredColumns(a.rows).join() === measuredColumns(b.rows).join();
}

/** Gives a part the name of an earlier file that it continues, for sources that are joined by name. */
export function nameAfterFirstFile(parts: (SensorPart & { reading?: string })[]): void {
  const continues = (first: (typeof parts)[number], part: typeof first): boolean =>
    first.reading === part.reading && areFilesOfOneKind(first, part) && followsOrRepeats(first, part);
  const firsts = parts.map((part) => parts.find((first) => first === part || continues(first, part)));
  for (const [i, part] of parts.entries()) part.name = firsts[i]?.name ?? part.name;
}
