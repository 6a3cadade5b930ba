import type { WordedTable } from './answers.ts';

export type Columns<Row> = [head: string, cell: (row: Row) => string][];

export function wordedTable<Row>(title: string, columns: Columns<Row>, rows: Row[], note = ''): WordedTable {
  return {
    title,
    head: columns.map(([head]) => head),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
    note,
  };
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** For the middle of a sentence. An abbreviation keeps its capitals. */
export function uncapitalised(text: string): string {
  return text.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}
