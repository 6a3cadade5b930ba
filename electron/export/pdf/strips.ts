import {
  rectangle,
  type Shape,
  segment,
  type TextShape,
  type TextStyle,
} from '../../../shared/output/report/drawing/shapes.ts';
import { printable } from '../../../shared/text/markup.ts';
import type { Typefaces } from './typefaces.ts';

export const LINE_EMS = 1.42;
const BASELINE_EMS = 1.04;

/** A slice across the page that is never split: a line of text, a line of a table, or a chart. */
export interface Strip {
  height: number;
  /** It may be squeezed to this height to fit the page. */
  leastHeight?: number;
  /** Dropped at the top of a page. */
  spaceBefore?: number;
  keepWithNext?: boolean;
  /** Set again above it when it opens a page, as a table's header is. */
  header?: Strip[];
  /** Its entry in the document's outline. */
  bookmark?: string;
  /** With the strip's top at y = 0. */
  draw(height: number): Shape[];
}

/** Where text may go, and how to measure it. */
export interface Column {
  left: number;
  width: number;
  typefaces: Typefaces;
}

export function wrapInto(column: Column, text: string, style: TextStyle): string[] {
  return wrapText(text, column.width, (piece) => column.typefaces.width(piece, style));
}

/** One strip for each line. Neither the first nor the last line is left alone on a page. */
export function textStrips(column: Column, text: string, style: TextStyle, spaceBefore = 0): Strip[] {
  return wrapInto(column, text, style).map((line, i, lines) => ({
    height: style.size * LINE_EMS,
    spaceBefore: i === 0 ? spaceBefore : 0,
    keepWithNext: i < lines.length - 1 && (i === 0 || i === lines.length - 2),
    draw: () => [{ kind: 'text', ...style, text: line, x: column.left, y: style.size * BASELINE_EMS }],
  }));
}

export function keptWithNext(strips: Strip[]): Strip[] {
  return strips.map((strip) => ({ ...strip, keepWithNext: true }));
}

/** The strip over a band of colour. The overlap hides the seam that viewers draw between adjacent fills. */
export function shaded(strip: Strip, across: Column, fill: string): Strip {
  const band = (height: number): string => rectangle({ ...across, top: 0, height: height + 0.3 });
  return { ...strip, draw: (height) => [{ kind: 'path', outline: band(height), fill }, ...strip.draw(height)] };
}

/** The strips, with a word or a sign in the margin of the first. */
export function ledBy(lead: Omit<TextShape, 'kind'>, [first, ...rest]: Strip[]): Strip[] {
  return [{ ...first, draw: (height) => [{ kind: 'text', ...lead }, ...first.draw(height)] }, ...rest];
}

export function ruleAcross(across: Column, y: number, stroke: string, width: number): Shape {
  return { kind: 'path', outline: segment(across.left, y, across.left + across.width, y), stroke, width };
}

export function blankStrip(height: number): Strip {
  return { height, draw: () => [] };
}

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

export interface PlacedStrip {
  strip: Strip;
  /** From the top of the page's body. */
  top: number;
  height: number;
}

/** Fills pages in order. Strips that are kept together move to the next page, unless no page could hold them. */
export function paginate(strips: Strip[], pageHeight: number): PlacedStrip[][] {
  const pages: PlacedStrip[][] = [[]];
  let used = 0;
  const place = (strip: Strip): void => {
    const top = used === 0 ? 0 : used + (strip.spaceBefore ?? 0);
    const height = Math.max(strip.leastHeight ?? strip.height, Math.min(strip.height, pageHeight - top));
    pages[pages.length - 1].push({ strip, top, height });
    used = top + height;
  };
  for (const group of keptGroups(strips)) {
    for (const part of leastHeight(group) > pageHeight ? group.map((strip) => [strip]) : [group]) {
      if (used > 0 && used + leastHeight(part) > pageHeight) {
        pages.push([]);
        used = 0;
        part[0].header?.forEach(place);
      }
      part.forEach(place);
    }
  }
  return pages;
}

function keptGroups(strips: Strip[]): Strip[][] {
  const groups: Strip[][] = [];
  strips.forEach((strip, i) => {
    if (strips[i - 1]?.keepWithNext) groups[groups.length - 1].push(strip);
    else groups.push([strip]);
  });
  return groups;
}

function leastHeight(strips: Strip[]): number {
  return strips.reduce((sum, strip) => sum + (strip.spaceBefore ?? 0) + (strip.leastHeight ?? strip.height), 0);
}
