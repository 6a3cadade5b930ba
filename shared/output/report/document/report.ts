import type { ChartDefinition } from '../../charts/plotting/chart-definition.ts';
import type { Fact } from '../../wording/table.ts';

export const SIMULATED_NOTICE = 'SIMULATED DATA: not a measurement of any real device';

export type Tone = 'pass' | 'fail' | 'caution';

export interface RichCell {
  text: string;
  /** A second, quieter line, such as an interval. */
  detail?: string;
  tone?: Tone;
  /** In a fixed-width font, to be copied exactly. */
  verbatim?: boolean;
}
export type Cell = string | RichCell;

export interface TableBlock {
  kind: 'table';
  head: Cell[];
  rows: Cell[][];
  /** The columns from this one on hold numbers. */
  numericFrom: number;
  /** The last row sums up the others. */
  totalled?: boolean;
}

export interface VerdictBlock {
  kind: 'verdict';
  headline: string;
  details: string[];
  stamp: { text: string; tone: Tone } | null;
}

export interface ChartBlock {
  kind: 'chart';
  chart: ChartDefinition;
  /** At the width of a printed page. It may shrink somewhat to fill one. */
  heightPt: number;
}

export interface FindingLine {
  /** Such as "Fault". */
  rank: string;
  tone?: Tone;
  title: string;
  text: string;
}

export type Block =
  | { kind: 'subheading' | 'paragraph' | 'footnote' | 'formula'; text: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'facts'; facts: [label: string, value: Cell][] }
  | { kind: 'key-figures'; figures: Fact[] }
  | { kind: 'signature'; author: string }
  | { kind: 'findings'; findings: FindingLine[] }
  | VerdictBlock
  | TableBlock
  | ChartBlock;

export interface Section {
  title: string;
  blocks: Block[];
}

/** All that a report says, as plain text and chart definitions. The PDF and the HTML only lay it out. */
export interface Report {
  /** What kind of document it is, above the title. */
  kicker: string;
  title: string;
  subtitle: string;
  author: string;
  /** Above all else, as far as it is given. The logo is a data URL. */
  letterhead?: { organisation?: string; testNumber?: string; logo?: string };
  /** The program and its version. */
  generator: string;
  simulated: boolean;
  /** The first page, which is set smaller until it holds all of it. */
  summary: Block[];
  sections: Section[];
  /** The sections are set smaller until the whole has no more pages than this. */
  mostPages?: number;
}

export function richCell(cell: Cell): RichCell {
  return typeof cell === 'string' ? { text: cell } : cell;
}

export const SIGNATURE_FIELDS = ['Name', 'Date', 'Signature'];

export function letterheadText({ letterhead: { organisation, testNumber } = {} }: Report): string {
  return [organisation, testNumber && `Test no. ${testNumber}`].filter(Boolean).join('  ·  ');
}
