/** Columns aligned with spaces, the first to the left and the others to the right. */
export function textTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** One labelled fact a line. */
export function factList(facts: [label: string, text: string][]): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join('\n');
}

/** Paragraphs with a blank line between them. Those that are absent are left out. */
export function printSections(sections: (string | false | null | undefined)[]): void {
  process.stdout.write(`${sections.filter(Boolean).join('\n\n')}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}
