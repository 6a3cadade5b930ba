import { oneLine } from '../../shared/text/markup.ts';

/** Columns aligned with spaces, the first few to the left and the others to the right. */
export function textTable(cells: string[][], leftColumns = 1): string {
  const rows = cells.map((row) => row.map(oneLine));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** One labelled fact a line. */
export function factList(facts: string[][]): string {
  return textTable(facts, 2);
}

/** Paragraphs with a blank line between them. Those that are absent are left out. Pass users' text through `oneLine`. */
export function printSections(sections: (string | false | null | undefined)[]): void {
  printLines(sections.filter(Boolean).join('\n\n'));
}

export function printJson(value: unknown): void {
  printLines(JSON.stringify(value, null, 2));
}

function printLines(text: string): void {
  process.stdout.write(`${text.split('\n').map(oneLine).join('\n')}\n`);
}
