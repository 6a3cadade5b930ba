import type { ColourRole } from '../../charts/plotting/chart-definition.ts';
import type { Tone } from '../document/report.ts';

export const INK = {
  text: '#1b2430',
  quiet: '#566273',
  accent: '#14467c',
  rule: '#c5ccd6',
  grid: '#e4e8ee',
  panel: '#f2f5f9',
  paper: '#ffffff',
} as const;

/** No two that share a chart differ only as red from green. */
export const SERIES_COLOURS: Record<ColourRole, string> = {
  azimuth: '#1565b0',
  heading: '#e08a00',
  difference: '#3b4a9c',
  refined: '#d1551a',
  prediction: '#1a9a8c',
  speed: '#44546a',
  reference: '#1b2430',
  muted: '#a3adba',
  level1: '#9cc9e8',
  level2: '#2f80c0',
  level3: '#f0b429',
  level4: '#d1551a',
  level5: '#5c0d36',
};

/** A tone always comes with a word, so it is never the only sign. */
export const TONE_COLOURS: Record<Tone, string> = { pass: '#12694f', fail: '#b3261e', caution: '#8a5300' };
export const CAUTION_PANEL = '#fff1d0';

/** Lengths are in points, from the top left corner. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface TextStyle {
  size: number;
  colour: string;
  face?: 'regular' | 'bold' | 'mono';
}

export interface TextShape extends TextStyle {
  kind: 'text';
  text: string;
  x: number;
  /** Of the baseline. */
  y: number;
  anchor?: 'start' | 'middle' | 'end';
  /** Reads from the bottom up. */
  upright?: boolean;
}

export interface PathShape {
  kind: 'path';
  /** SVG path data. Caps and joins are round. */
  outline: string;
  fill?: string;
  stroke?: string;
  width?: number;
  dashed?: boolean;
  opacity?: number;
}

export type Shape =
  | TextShape
  | PathShape
  | { kind: 'clip'; box: Box; shapes: Shape[] }
  /** Scaled about the origin, and then moved. */
  | { kind: 'placed'; left: number; top: number; scale: number; shapes: Shape[] }
  /** A data URL, fitted into the top right of the box. */
  | { kind: 'picture'; box: Box; url: string };

export const DASH_PT = 3;

export function coordinates(x: number, y: number): string {
  return `${Math.round(x * 100) / 100} ${Math.round(y * 100) / 100}`;
}

export function segment(fromX: number, fromY: number, toX: number, toY: number): string {
  return `M${coordinates(fromX, fromY)}L${coordinates(toX, toY)}`;
}

export function polygon(corners: [number, number][]): string {
  return `M${corners.map(([x, y]) => coordinates(x, y)).join('L')}Z`;
}

export function rectangle({ left, top, width, height }: Box): string {
  return polygon([
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
  ]);
}

/** With a round cap, this draws a disc as wide as the stroke. */
export function dotAt(x: number, y: number): string {
  return `M${coordinates(x, y)}h.01`;
}
