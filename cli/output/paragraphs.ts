import type { Drive } from '../../shared/model/drive.ts';
import { joined, type Optional } from '../../shared/output/wording/sentences.ts';
import type { Fact, WordedTable } from '../../shared/output/wording/table.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { textTable } from './text-table.ts';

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

export function factParagraphs(facts: Fact[]): string | false {
  return (
    facts.length > 0 && labelledParagraphs(facts.map(({ label, value, detail }) => [label, value, oneLine(detail)]))
  );
}

/** Each text on lines of its own. */
export function paragraphs(texts: Optional<string>[]): string {
  return texts.flatMap((text) => (text ? wrapped(oneLine(text)) : [])).join('\n');
}

/** Nothing for a table with no rows. */
export function tableText({ title, head, rows, note }: WordedTable, titled = true): string | false {
  return rows.length > 0 && joined('\n', titled && title, textTable([head, ...rows]), wrapped(note));
}

export function inputsText({ inputs, simulated }: Drive): string {
  return `${oneLine(inputs.join(', '))}${simulated ? ' (SIMULATED DATA)' : ''}`;
}

/** How many lines of a terminal the text takes. */
export function screenLines(text: string): number {
  return text.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / columns())), 0);
}

function columns(): number {
  return Math.max(FEWEST_COLUMNS, Math.min(USUAL_COLUMNS, process.stdout.columns - 1 || USUAL_COLUMNS));
}
