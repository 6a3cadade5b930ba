import { type TextLine, textLines } from '../../../text/text-lines.ts';

/** The lines that hold anything, without the spaces, or the quotes of a spreadsheet, around them. */
export function* logLines(chunks: Iterable<Uint8Array>): Generator<Omit<TextLine, 'length'>> {
  for (const { text, ended } of textLines(chunks)) {
    const trimmed = text.replaceAll('\u00a0', ' ').trim();
    const isQuoted = trimmed.startsWith('"') && trimmed.indexOf('"', 1) === trimmed.length - 1;
    if (trimmed !== '') yield { text: isQuoted ? trimmed.slice(1, -1).trim() : trimmed, ended };
  }
}

/** The cells of a line in a format that has no commas within them. A spreadsheet may have put semicolons or tabs instead. */
export function commaCells(text: string): string[] {
  if (!/[\s";]/.test(text)) return text.split(',');
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ',';
  return text.split(delimiter).map((cell) => cell.replaceAll('"', '').replace(',', '.').trim());
}
