import type { RecordSink } from '../../model/sink.ts';
import { bareLayout, MOST_COLUMNS } from './layout/layout.ts';
import type { TableRow } from './layout/rows.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { joinSensors, openRows } from './open-table.ts';
import { type OpenedTable, readTable } from './read-table.ts';

export type Cell = string | number | bigint | boolean | Date | null | undefined;

/** A table inside a container, such as a topic of a bag. Nested fields are named as `a.b.c`. */
export interface RowTable {
  name: string;
  headers: string[];
  /** Called more than once. */
  rows(): Iterable<Cell[]>;
}

export interface OpenedTables {
  /** Those that hold something of use. */
  tables: OpenedTable[];
  /** The names of the others. */
  passedOver: string[];
  role: OpenedTable['role'];
  read(sink: RecordSink): void;
}

/** Guesses each table as it would a CSV file. They are of one drive, so one may give another its tilt. */
export function openRowTables(rowTables: RowTable[], mapping?: TableMapping): OpenedTables {
  const narrow = rowTables.filter(({ headers }) => headers.length <= MOST_COLUMNS);
  return asOneDrive(narrow.map((table) => openRowTable(table, mapping)));
}

export function asOneDrive(opened: OpenedTable[]): OpenedTables {
  const tables = opened.filter(({ plan }) => !plan.problem);
  joinSensors(tables);
  const roles = new Set(tables.flatMap(({ role }) => role ?? []));
  return {
    tables,
    passedOver: opened.filter(({ plan }) => plan.problem).map(({ plan }) => plan.name),
    role: roles.size > 1 ? 'both' : ([...roles][0] ?? null),
    read(sink) {
      for (const table of tables) readTable(table, sink);
    },
  };
}

function openRowTable({ name, headers, rows }: RowTable, mapping: TableMapping | undefined): OpenedTable {
  function* tableRows(): Generator<TableRow> {
    for (const cells of rows()) yield tableRowOf(headers.map((_, i) => cells[i]));
  }
  return openRows(name, bareLayout({ titles: headers }), tableRows, mapping);
}

export function tableRowOf(values: Cell[]): TableRow {
  const cells = values.map(cellText);
  return { cells, length: cells.reduce((sum, cell) => sum + cell.length + 1, 0), ended: true };
}

/** A number's shortest text reads back as the very same number. A spreadsheet's dates have no zone. */
function cellText(cell: Cell): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().slice(0, -1);
  return typeof cell === 'boolean' ? String(Number(cell)) : String(cell ?? '');
}
