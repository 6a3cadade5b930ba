import { printable } from '../../../shared/text/markup.ts';

/** A word with the spaces after it. Chinese and Japanese may break after any character, but not before a stop. */
const PIECE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}][，。、：；！？）」]* *|[^ \p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]+ *| +/gu;
const GRAPHEMES = new Intl.Segmenter('en', { granularity: 'grapheme' });
/** Widths summed piece by piece differ a little from the width of the whole. */
const TOLERANCE_PT = 0.01;

/** Lines no wider than `width`. Line feeds are kept, and a word longer than a line is broken. */
export function wrapText(text: string, width: number, measure: (text: string) => number): string[] {
  const paragraphs = printable(text).normalize().replaceAll('\t', ' ').split('\n');
  return paragraphs.flatMap((paragraph) => wrapParagraph(paragraph, width + TOLERANCE_PT, measure));
}

function wrapParagraph(paragraph: string, width: number, measure: (text: string) => number): string[] {
  const pieces = (paragraph.match(PIECE) ?? []).flatMap((piece) =>
    measure(piece.trimEnd()) > width ? Array.from(GRAPHEMES.segment(piece), ({ segment }) => segment) : [piece],
  );
  const lines = [''];
  let used = 0;
  for (const piece of pieces) {
    if (used > 0 && piece.trim() !== '' && used + measure(piece.trimEnd()) > width) {
      lines.push('');
      used = 0;
    }
    lines[lines.length - 1] += piece;
    used += measure(piece);
  }
  return lines.map((line) => line.trimEnd());
}
