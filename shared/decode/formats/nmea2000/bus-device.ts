import { firstIndexFrom } from '../../../math/series/sampling.ts';
import { columnNames, rowAt, TableBuilder } from '../../../math/series/table.ts';
import type { ReadingValues } from '../../../model/readings.ts';

/** More than wait for a course at any receiver's rate. */
const MOST_ROWS_KEPT = 64;

/** What one device has sent, by the logger's stamps. */
export class BusDevice {
  readonly name: string;
  positions = new TableBuilder(['stampS', 'latDeg', 'lonDeg']);
  motions = new TableBuilder(['stampS', 'speedMps', 'courseDeg', 'isMagnetic']);
  solutions = new TableBuilder(['stampS', 'latDeg', 'lonDeg', 'heightM', 'quality', 'satellites', 'hdop']);
  headings = new TableBuilder(['stampS', 'headingDeg', 'reference']);
  turns = new TableBuilder(['stampS', 'rateDegps']);
  times = new TableBuilder(['stampS', 'utcS']);
  readings: { stampS: number; values: ReadingValues }[] = [];
  variationDeg = Number.NaN;
  statesNorth = false;
  identity: { model: string; firmware: string; serialNumber: string } | undefined;
  /** Of the latest fix that the sink has had. */
  handedS = Number.NEGATIVE_INFINITY;

  constructor(name: string) {
    this.name = name;
  }

  /** Keeps only what later fixes are made from. */
  dropHandedRows(): void {
    this.positions = rowsFrom(this.positions, this.handedS);
    this.motions = rowsFrom(this.motions, this.handedS);
    this.solutions = rowsFrom(this.solutions, this.handedS);
    this.headings = rowsFrom(this.headings);
    this.turns = rowsFrom(this.turns);
    this.times = rowsFrom(this.times);
    this.readings = [];
  }
}

/** With the row before them. None without a time. */
function rowsFrom<Column extends string>(
  rows: TableBuilder<Column | 'stampS'>,
  fromS?: number,
): TableBuilder<Column | 'stampS'> {
  if (rows.length === 0) return rows;
  const table = rows.toTable();
  const kept = new TableBuilder(columnNames<Column | 'stampS'>(table));
  const first = fromS === undefined ? table.length : firstIndexFrom(table.stampS, fromS) - 1;
  for (let row = Math.max(0, first, table.length - MOST_ROWS_KEPT); row < table.length; row++)
    kept.push(rowAt<Column | 'stampS'>(table, row));
  return kept;
}
