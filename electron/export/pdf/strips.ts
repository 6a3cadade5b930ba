import type { Shape, TextStyle } from '../../../shared/output/report/drawing/shapes.ts';
import type { Typefaces } from './typefaces.ts';
import { wrapText } from './wrap-text.ts';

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

/** The strip over a background. */
export function underlaid(strip: Strip, background: (height: number) => Shape[]): Strip {
  return { ...strip, draw: (height) => [...background(height), ...strip.draw(height)] };
}

export function blankStrip(height: number): Strip {
  return { height, draw: () => [] };
}
