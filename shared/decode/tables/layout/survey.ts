import { textLines } from '../../../text/text-lines.ts';
import { findPlaceholders, isBlank, parseCoordinate, unitInCell, usesDecimalComma } from './cells.ts';
import { type Meaning, meaningOf } from './header-rules.ts';
import { headerWords, unitNamed } from './header-words.ts';
import { asWritten, findKnownTable, type KnownTable } from './known-tables.ts';
import type { Layout } from './layout.ts';
import { type TableRow, tableRows, withoutStamps } from './rows.ts';

export interface Column {
  index: number;
  name: string;
  words: string;
  /** As the header, a row of units or the cells state it. */
  unit: string | undefined;
  meaning: Meaning | undefined;
  /** Those of the sample that are not blank. */
  cells: string[];
  numeric: boolean;
  /** The texts, such as -999, that stand for no value. The sample has them blanked. */
  placeholders: Set<string>;
}

/** A table's shape, with rows from all along it: a drive often begins with an hour at rest, which settles no unit. */
export interface Survey {
  layout: Layout;
  decimalComma: boolean;
  /** Runs of consecutive rows. */
  rows: string[][];
  columns: Column[];
  known: KnownTable | undefined;
}

const RUN_ROWS = 500;
const MOST_SAMPLED_CELLS = 400_000;
const LEAST_RUNS = 4;
const MOST_CHARACTERS_SURVEYED = 256 * 2 ** 20;
const CELLS_EXAMINED = 200;

export function surveyRows(layout: Layout, allRows: Iterable<TableRow>): Survey {
  const rows = sampleRows(allRows, layout);
  const decimalComma = usesDecimalComma(spread(rows));
  const table = { layout, decimalComma, rows, known: findKnownTable(layout.titles) };
  return { ...table, columns: layout.names.map((_, index) => describeColumn(index, table)) };
}

export function* dataRows(chunks: Iterable<Uint8Array>, layout: Layout): Generator<TableRow> {
  const lines = layout.stamped ? withoutStamps(textLines(chunks)) : textLines(chunks);
  for (const row of reshapedRows(tableRows(lines, layout.delimiter), layout)) {
    if (/^\s*(#(?![A-Z/]+[!?A0])|%|```)/.test(row.cells[0] ?? '')) continue;
    if (layout.stamped && row.cells.length >= layout.names.length - 1)
      row.cells.splice(layout.names.length - 1, 0, row.stamp ?? '');
    yield row;
  }
}

/** The rows under the header, each with one cell for each column. */
export function* reshapedRows(rows: Iterable<TableRow>, { firstDataRow, reshaper }: Layout): Generator<TableRow> {
  const reshape = reshaper?.();
  let index = 0;
  for (const row of rows) {
    const cells = reshape && row.cells.length > 0 ? reshape(row.cells) : row.cells;
    if (index++ >= firstDataRow && cells) yield cells === row.cells ? row : { ...row, cells };
  }
}

export function isSummary(cells: string[]): boolean {
  return /^\s*(totals?|sum|average|mean)\b/i.test(cells[0] ?? '');
}

/** A few items from all along a list. */
export function spread<Item>(items: Item[]): Item[] {
  const stride = Math.ceil(items.length / CELLS_EXAMINED);
  return items.filter((_, i) => i % stride === 0);
}

function sampleRows(rows: Iterable<TableRow>, layout: Layout): string[][] {
  const mostRuns = 2 * Math.max(LEAST_RUNS, Math.floor(MOST_SAMPLED_CELLS / RUN_ROWS / layout.names.length / 2));
  let runs: string[][][] = [];
  let runStride = 1;
  let rowCount = 0;
  let characters = 0;
  for (const { cells, length } of rows) {
    if (rowCount % (RUN_ROWS * runStride) === 0) {
      if (runs.length === mostRuns) {
        runs = runs.filter((_, i) => i % 2 === 0);
        runStride *= 2;
      }
      runs.push([]);
    }
    if (rowCount++ % (RUN_ROWS * runStride) < RUN_ROWS) runs[runs.length - 1].push(cells);
    characters += length;
    if (characters > MOST_CHARACTERS_SURVEYED) break;
  }
  return runs.flat().filter((cells) => !isSummary(cells));
}

function describeColumn(index: number, { layout, rows, decimalComma, known }: Omit<Survey, 'columns'>): Column {
  const cells = rows.map((row) => row[index]).filter((cell) => !isBlank(cell));
  const examined = spread(cells);
  // As a coordinate, 12:00:00 would be a number too.
  const numbers = examined.filter(
    (cell) => !Number.isNaN(parseCoordinate(cell, decimalComma)) && !/^\s*\d+:\d+([:.,][\d.,:]+)?\s*$/.test(cell),
  );
  const title = layout.titles[index];
  const header = headerWords(title);
  const [, knownMeaning, knownUnit = ''] = known?.columns.find(([pattern]) => pattern.test(asWritten(title))) ?? [];
  const isUsual =
    knownUnit !== '' &&
    (!/^[cd]deg$/.test(knownUnit) || numbers.every((cell) => Number.isInteger(parseCoordinate(cell, decimalComma))));
  const unit =
    header.unit ?? layout.units[index] ?? unitNamed(unitInCell(numbers[0] ?? '')) ?? (isUsual ? knownUnit : undefined);
  const isGuessed = !known || title === '' || known.guessed.test(asWritten(title));
  const meaning = knownMeaning ?? (isGuessed ? meaningOf(header.words, title === '' ? undefined : unit) : undefined);
  const numeric = numbers.length > 0 && numbers.length >= examined.length / 2;
  const placeholders = numeric ? findPlaceholders(cells, decimalComma, meaning) : new Set<string>();
  if (placeholders.size > 0) for (const row of rows) if (placeholders.has(row[index])) row[index] = '';
  const kept = placeholders.size > 0 ? cells.filter((cell) => !placeholders.has(cell)) : cells;
  return { index, name: layout.names[index], words: header.words, unit, meaning, cells: kept, numeric, placeholders };
}
