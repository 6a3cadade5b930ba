import Papa from 'papaparse';
import { parseTimeText } from '../../../gnss/time-text.ts';
import type { TextLine } from '../../../text/text-lines.ts';

/** A space stands for any run of white space. */
export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** A quote that stays open for longer is a stray one, and must not swallow the rest of the file. */
const MOST_LINES_IN_A_ROW = 50;

export interface TableRow {
  /** None if the row cannot be split. */
  cells: string[];
  /** In characters. */
  length: number;
  ended: boolean;
  stamp?: string;
}

/** Splits lines into cells, and joins the lines of a quoted cell. Rows with nothing in them are left out. */
export function* tableRows(lines: Iterable<StampedLine>, delimiter: Delimiter): Generator<TableRow> {
  const source = lines[Symbol.iterator]();
  const ahead: StampedLine[] = [];
  const peek = (index: number): StampedLine | undefined => {
    while (ahead.length <= index) {
      const next = source.next();
      if (next.done) return undefined;
      ahead.push(next.value);
    }
    return ahead[index];
  };
  try {
    for (let line = peek(0); line; line = peek(0)) {
      const { row, lineCount } = nextRow(line, peek, delimiter);
      ahead.splice(0, lineCount);
      if (line.stamp) row.stamp = line.stamp;
      if (row.cells.length === 0 || row.cells.some((cell) => cell.trim() !== '')) yield row;
    }
  } finally {
    source.return?.();
  }
}

function nextRow(
  first: StampedLine,
  peek: (index: number) => StampedLine | undefined,
  delimiter: Delimiter,
): { row: TableRow; lineCount: number } {
  let { text, length, ended } = first;
  let cells = text === '' && length > 0 ? [] : splitCells(text, delimiter);
  if (cells) return { row: { cells, length, ended }, lineCount: 1 };
  for (let lineCount = 2; lineCount <= MOST_LINES_IN_A_ROW; lineCount++) {
    const line = peek(lineCount - 1);
    if (!line) break;
    text += `\n${line.text}`;
    length += line.length + 1;
    if (!line.text.includes('"')) continue;
    cells = splitCells(text, delimiter);
    if (cells) return { row: { cells, length, ended: line.ended }, lineCount };
  }
  return { row: { cells: [], length: first.length, ended }, lineCount: 1 };
}

/** Undefined while a quote is open or misplaced. */
function splitCells(text: string, delimiter: Delimiter): string[] | undefined {
  if (!text.includes('"')) return delimiter === ' ' ? text.trim().split(/\s+/) : text.split(delimiter);
  // A space between a separator and a quote would make the quote part of the cell.
  const tidied =
    delimiter === ' ' ? text.trim().replace(/\s+/g, ' ') : text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const { data, errors } = Papa.parse<string[]>(tidied, { delimiter, newline: '\n' });
  if (errors.length > 0 || data.length !== 1) return undefined;
  // A spreadsheet that expected another separator saves each whole row as one quoted cell.
  const isQuotedRow = data[0].length === 1 && delimiter !== ' ' && text.startsWith('"') && !data[0][0].startsWith('$');
  return (isQuotedRow && splitCells(data[0][0], delimiter)) || data[0];
}

const CLOCK = String.raw`(?:\d{4}[-/.]\d\d[-/.]\d\d[T ])?\d\d?:\d\d:\d\d(?:[.,:]\d+)?Z?`;
/** Tera Term's brackets, the arrows of Arduino and PlatformIO, or a space before cells that something else separates. */
const STAMP = new RegExp(
  String.raw`^\[([^\]]{8,40})\]\s*|^(${CLOCK})(?: ?-?> ?|:? +(?![AP]M|[A-Z]{1,4}[,;]|[+-]\d\d:?\d\d[,;])(?=[^,;\s]+ ?[,;][^,;\s]*\s?[^,;\s]*[,;]))`,
);
const LEAST_STAMPED_SHARE = 0.8;

export type StampedLine = TextLine & { stamp?: string };

/** Whether a terminal wrote its own time before the lines of the table. */
export function hasLineStamps(lines: TextLine[]): boolean {
  const filled = lines.filter(({ text }) => text.trim() !== '');
  const stamped = [...withoutStamps(filled)].filter(
    ({ stamp, text }) => stamp && parseTimeText(stamp) && !/^"?[$!]/.test(text),
  );
  return stamped.length > LEAST_STAMPED_SHARE * filled.length;
}

export function* withoutStamps(lines: Iterable<TextLine>): Generator<StampedLine> {
  for (const line of lines) {
    // A spreadsheet that saved the log again has put the stamp inside the first cell's quotes.
    const quote = line.text.startsWith('"[') ? '"' : '';
    const match = STAMP.exec(line.text.slice(quote.length));
    yield match
      ? { ...line, text: quote + line.text.slice(quote.length + match[0].length), stamp: match[1] ?? match[2] }
      : line;
  }
}
