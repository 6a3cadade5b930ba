const USUAL_COLUMNS = 110;
const FEWEST_COLUMNS = 60;

/** Broken between words to fit a terminal, with `indent` spaces before each later line. A pipe gets whole lines. */
export function wrapped(text: string, indent = 0): string {
  if (!process.stdout.isTTY) return text.trimEnd().replaceAll('\n', `\n${' '.repeat(indent)}`);
  const width = columns() - indent;
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => line.trimEnd()).join(`\n${' '.repeat(indent)}`);
}

/** Labelled paragraphs. The last cell of each row is the paragraph, and those before it stand in columns. */
export function labelledParagraphs(rows: string[][]): string {
  const widths = rows[0].slice(0, -1).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => {
      const lead = widths.map((width, column) => `${row[column].padEnd(width)}  `).join('');
      return lead + wrapped(row[widths.length], lead.length);
    })
    .join('\n');
}

/** How many lines of a terminal the text takes. */
export function screenLines(text: string): number {
  return text.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / columns())), 0);
}

function columns(): number {
  return Math.max(FEWEST_COLUMNS, Math.min(USUAL_COLUMNS, process.stdout.columns - 1 || USUAL_COLUMNS));
}
