import type { Finding } from '../../../analysis/types/finding.ts';
import { withoutFlags } from '../../../text/without-flags.ts';
import type { ChartDefinition } from '../../charts/plotting/chart-definition.ts';
import { UNKNOWN } from '../../wording/numbers.ts';
import { resultText } from '../../wording/results.ts';
import type { Optional } from '../../wording/sentences.ts';
import { capitalised, type Fact, type WordedTable } from '../../wording/table.ts';
import type { ReportOptions } from './output-options.ts';
import type { Block, Cell, Report, Section, Tone } from './report.ts';

/** Blocks in order, however they are nested, of which a condition may leave any out. */
export type Parts = Optional<Block> | Parts[];

export function blocksOf(...parts: Parts[]): Block[] {
  return parts.flatMap((part) => (Array.isArray(part) ? blocksOf(...part) : part || []));
}

const MOST_PAGES = 3;

type Front = Pick<Report, 'kicker' | 'title' | 'subtitle' | 'generator' | 'simulated'>;

/** The first page ends in the signature. A section with no blocks is left out. */
export function signedReport(front: Front, options: Partial<ReportOptions>, first: Parts, all: Section[] = []): Report {
  const { author = '', details } = options;
  const summary = blocksOf(first, { kind: 'signature', author });
  const sections = all.filter(({ blocks }) => blocks.length > 0);
  return { ...front, author, letterhead: options, summary, sections, mostPages: details ? undefined : MOST_PAGES };
}

export function section(title: string, ...parts: Parts[]): Section {
  return { title, blocks: blocksOf(parts) };
}

/** What it makes gives nothing for no text. */
function textBlock(kind: 'subheading' | 'paragraph' | 'footnote' | 'formula'): (text: Optional<string>) => Parts {
  return (text) => text && { kind, text };
}
export const subheading = textBlock('subheading');
export const paragraph = textBlock('paragraph');
export const footnote = textBlock('footnote');
export const formula = textBlock('formula');

/** The title stands only over something. */
export function titled(title: string, ...parts: Parts[]): Parts {
  return blocksOf(parts).length > 0 && [subheading(title), parts];
}

export function bullets(texts: string[]): Parts {
  return texts.length > 0 && { kind: 'list', items: texts.map(withoutFlags) };
}

export type FactRow = [label: string, value: Optional<Cell>];

/** A row with no value is left out. */
export function factRows(rows: FactRow[]): Block {
  return { kind: 'facts', facts: rows.flatMap(([label, value]): [string, Cell][] => (value ? [[label, value]] : [])) };
}

export function table(head: Cell[], rows: Cell[][], numericFrom = 1): Parts {
  return rows.length > 0 && { kind: 'table', head, rows, numericFrom };
}

export function charted(chart: Optional<ChartDefinition>, heightPt: number): Parts {
  return chart && { kind: 'chart', chart, heightPt };
}

const SEVERITY_TONES = { fault: 'fail', caution: 'caution', note: undefined } as const;

const RESULT_TONES: [RegExp, Tone][] = [
  [/^Pass/, 'pass'],
  [/^Fail/, 'fail'],
  [/^Cannot tell|^No result/, 'caution'],
];

export function stampOf(passed: boolean | null): { text: string; tone: Tone } {
  return { text: resultText(passed).toUpperCase(), tone: passed === null ? 'caution' : passed ? 'pass' : 'fail' };
}

/** Nothing for a table with no rows. */
export function tableBlocks({ title, head, rows, note }: WordedTable, isTitled = true): Parts {
  const toned = (text: string, i: number): Cell =>
    head[i] === 'Result' ? { text, tone: RESULT_TONES.find(([word]) => word.test(text))?.[1] } : text;
  const cells = rows.map((row) => row.map(toned));
  return rows.length > 0 && [subheading(isTitled && title), table(head, cells), footnote(note)];
}

/** The second half of the rows beside the first. */
export function folded({ head, rows, ...words }: WordedTable): WordedTable {
  const half = rows.length / 2;
  return { ...words, head: [...head, ...head], rows: rows.slice(0, half).map((row, i) => [...row, ...rows[half + i]]) };
}

export function factBlock(facts: Fact[]): Block {
  return factRows(
    facts.map(({ label, value, detail }) => [label, value === UNKNOWN ? capitalised(detail) : `${value}; ${detail}`]),
  );
}

export function findingBlock(findings: Finding[]): Parts {
  const lines = findings.map(({ severity, title, message, remedy }) => {
    const text = `${message} ${withoutFlags(remedy)}`;
    return { rank: capitalised(severity), tone: SEVERITY_TONES[severity], title, text };
  });
  return lines.length > 0 && { kind: 'findings', findings: lines };
}
