import { printable } from '../../text/markup.ts';
import { epochColumns } from './epoch-columns.ts';
import type { ExportSource } from './export-source.ts';

const PLAIN = { start: '', separator: ',', lineEnd: '\n' };
/** Spreadsheets need the byte-order mark to take the text for UTF-8. */
const DECIMAL_COMMA = { start: '\uFEFF', separator: ';', lineEnd: '\r\n' };
const STARTS_A_FORMULA = /^\s*[=+\-@＝＋－＠']/;
const PLAIN_WORD = /^\w[\w:.-]*$/;

export function* csvText(source: ExportSource, { decimalComma = false } = {}): Iterable<string> {
  const { start, separator, lineEnd } = decimalComma ? DECIMAL_COMMA : PLAIN;
  const columns = epochColumns(source);
  const cell = (value: number | string | null): string => {
    if (value === null) return '';
    if (typeof value === 'string') return textCell(value);
    return decimalComma ? String(value).replace('.', ',') : String(value);
  };
  yield start + columns.map(({ name }) => name).join(separator) + lineEnd;
  for (let row = 0; row < source.track.length; row++) {
    yield columns.map((column) => cell(column.at(row))).join(separator) + lineEnd;
  }
}

/** One line, and never a formula: a leading apostrophe tells a spreadsheet that text follows. */
export function textCell(text: string): string {
  if (PLAIN_WORD.test(text)) return text;
  const line = printable(text).replace(/[\t\n]+/g, ' ');
  return `"${STARTS_A_FORMULA.test(line) ? "'" : ''}${line.replaceAll('"', '""')}"`;
}
