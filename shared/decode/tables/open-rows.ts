import type { RecordSink } from '../../model/sink.ts';
import { type Layout, MOST_COLUMNS, uniqueNames } from './layout/layout.ts';
import type { TableRow } from './layout/rows.ts';
import { surveyRows } from './layout/survey.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { joinSensors, type OpenedTable, openSurveyed } from './open-table.ts';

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
  const wide = rowTables.filter(({ headers }) => headers.length > MOST_COLUMNS);
  const opened = asOneDrive(
    rowTables.filter((table) => !wide.includes(table)).map((table) => openRowTable(table, mapping)),
  );
  return { ...opened, passedOver: [...opened.passedOver, ...wide.map(({ name }) => name)] };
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
      for (const table of tables) table.readRows(table.rows(), sink);
    },
  };
}

function openRowTable(table: RowTable, mapping: TableMapping | undefined): OpenedTable {
  const { name, headers: titles } = table;
  const layout: Layout = {
    delimiter: ',',
    names: uniqueNames(titles),
    titles,
    units: [],
    firstDataRow: 0,
  };
  function* rows(): Generator<TableRow> {
    for (const cells of table.rows()) yield tableRowOf(titles.map((_, i) => cells[i]));
  }
  return openSurveyed(name, surveyRows(layout, rows()), rows, mapping);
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
