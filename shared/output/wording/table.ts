import type { Band } from '../../analysis/types/analysis.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { bandLabel, formatFigure } from './figures.ts';
import { UNKNOWN } from './numbers.ts';
import { type Optional, present } from './sentences.ts';

export interface WordedTable {
  title: string;
  head: string[];
  rows: string[][];
  note: string;
}

export interface Fact {
  label: string;
  value: string;
  detail: string;
}

export type Column<Row> = [head: string, cell: (row: Row) => string];
export type Columns<Row> = Optional<Column<Row>>[];

export function wordedTable<Row>(title: string, columns: Columns<Row>, rows: Row[], note = ''): WordedTable {
  const shown = present(columns);
  return {
    title,
    head: shown.map(([head]) => head),
    rows: rows.map((row) => shown.map(([, cell]) => cell(row))),
    note,
  };
}

/** A band's name, and its mean speed. */
export function speedColumns(unitName: SpeedUnitName): Column<Pick<Band, 'minMps' | 'maxMps' | 'meanSpeedMps'>>[] {
  const unit = SPEED_UNITS[unitName];
  return [
    ['Speed band', (band) => bandLabel(band, unit)],
    [`Mean speed, ${unit.label}`, ({ meanSpeedMps }) => formatFigure(meanSpeedMps * unit.perMps)],
  ];
}

/** The same columns for rows that hold such a part. A row that lacks it is unknown in each. */
export function columnsVia<Row, Part>(partOf: (row: Row) => Optional<Part>, columns: Columns<Part>): Columns<Row> {
  return present(columns).map(([head, cell]) => [head, (row) => present([partOf(row)]).map(cell)[0] ?? UNKNOWN]);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** For the middle of a sentence. An abbreviation keeps its capitals. */
export function uncapitalised(text: string): string {
  return text.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}
