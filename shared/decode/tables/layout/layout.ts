import { parseTimeText } from '../../../gnss/time-text.ts';
import { type TextLine, textLines } from '../../../text/text-lines.ts';
import { UserError } from '../../../text/user-error.ts';
import { isBlank, parseCoordinate } from './cells.ts';
import { meaningOf } from './header-rules.ts';
import { headerWords, unitNamed } from './header-words.ts';
import { findChannelPairs, findSplitSentences, type Reshaping, withDerivedColumns } from './reshaping.ts';
import { DELIMITERS, type Delimiter, hasLineStamps, tableRows, withoutStamps } from './rows.ts';

/** Where the table is among the rows of a file. */
export interface Layout extends Reshaping {
  delimiter: Delimiter;
  /** Unique: a column with no header, or with the same one as an earlier column, is called `#3`. */
  names: string[];
  /** From a row of units under the header. */
  units: (string | undefined)[];
  firstDataRow: number;
  /** A terminal's stamp stands before each line. It is read as a last column, so that the others keep their numbers. */
  stamped?: boolean;
  /** Midnight of a date in the lines above the header, as Unix seconds. It dates a time of day. */
  bannerDayS?: number;
}

export const LINES_SEARCHED_FOR_HEADER = 300;
const MOST_ROWS_UNDER_HEADER = 3;
const ROWS_CHECKED = 20;
const LEAST_FITTING_SHARE = 0.6;
const LEAST_VALUE_SHARE = 0.25;
const MOST_HEAD_CHARACTERS = 2 ** 21;
export const MOST_COLUMNS = 2000;

const BANNER_DATE = /(?:start|created|date|recorded)[^\d]{0,20}(\d{4}[-/]\d\d[-/]\d\d)/i;

interface Candidate {
  /** −1 if there is no header. */
  headerRow: number;
  firstDataRow: number;
  score: number;
}

export function holdsSentence(cell: string): boolean {
  return /^\s*(b?')?[$!][A-Z][A-Z\d]{1,9}[,.]/.test(cell);
}

export function findLayout(name: string, text: Iterable<Uint8Array>): Layout | undefined {
  const head: TextLine[] = [];
  let headLength = 0;
  for (const line of textLines(text)) {
    headLength += line.length;
    if (head.push(line) === LINES_SEARCHED_FOR_HEADER || headLength > MOST_HEAD_CHARACTERS) break;
  }
  // A table is too wide if two lines in a row have that many cells.
  const long = head.filter(({ length }) => length > MOST_COLUMNS).slice(0, ROWS_CHECKED);
  for (const delimiter of DELIMITERS) {
    const widths = long.map((line) => line.text.split(delimiter === ' ' ? /\s+/ : delimiter).length);
    for (const [i, width] of widths.entries()) if (width === widths[i + 1]) refuseWidth(name, width);
  }
  const stamped = hasLineStamps(head);
  const lines = stamped ? [...withoutStamps(head)] : head;
  const layout = bestLayout(DELIMITERS, true, (delimiter) =>
    Array.from(tableRows(lines, delimiter), ({ cells }) =>
      delimiter === ' ' && /^[#%]$/.test(cells[0]) ? cells.slice(1) : cells,
    ),
  );
  if (!layout || !stamped) return layout;
  const titles = [...layout.titles, ''];
  return { ...layout, titles, names: uniqueNames(titles), stamped };
}

export function refuseWidth(name: string, width: number): void {
  const remedy = 'Save only the time, position, velocity and compass columns.';
  if (width > MOST_COLUMNS)
    throw new UserError(`${name} has ${width} columns, and the limit is ${MOST_COLUMNS}. ${remedy}`);
}

type Splitter = (delimiter: Delimiter) => string[][];

/** Tries each separator and each row as the header, and takes the pair that names the most quantities. */
export function bestLayout(delimiters: readonly Delimiter[], isText: boolean, split: Splitter): Layout | undefined {
  let best: (Candidate & { delimiter: Delimiter; rows: string[][] }) | undefined;
  for (const delimiter of delimiters) {
    const rows = split(delimiter);
    const reshaped = findChannelPairs(rows) ?? findSplitSentences(rows, isText && delimiter === ',');
    if (reshaped) return bareLayout(reshaped, delimiter);
    for (const candidate of candidates(rows, delimiter))
      if (candidate.score > (best?.score ?? 0)) best = { ...candidate, delimiter, rows };
  }
  return best && describe(best.rows, best, best.delimiter);
}

/** Of rows that have no header among them. */
export function bareLayout(shape: Reshaping, delimiter: Delimiter = ','): Layout {
  return { ...shape, delimiter, names: uniqueNames(shape.titles), units: [], firstDataRow: 0 };
}

function* candidates(rows: string[][], delimiter: Delimiter): Generator<Candidate> {
  const valueShares = rows.map(valueShare);
  const rowsFit = (width: number, from: number): boolean => {
    const checked = rows.slice(from, from + ROWS_CHECKED);
    const fitting = checked.filter((cells, i) => valueShares[from + i] > 0 && fitsWidth(cells, width, delimiter));
    return fitting.length >= checked.length * LEAST_FITTING_SHARE - (checked.length > 1 ? 0.5 : 0);
  };
  if (valueShares[0] >= LEAST_VALUE_SHARE && rows[0].length > 1 && rowsFit(rows[0].length, 0)) {
    yield { headerRow: -1, firstDataRow: 0, score: 0.5 };
  }
  for (const [headerRow, cells] of rows.entries()) {
    if (valueShares[headerRow] > 0 || cells.length > MOST_COLUMNS) continue;
    let firstDataRow = headerRow + 1;
    while (valueShares[firstDataRow] < LEAST_VALUE_SHARE && firstDataRow <= headerRow + MOST_ROWS_UNDER_HEADER)
      firstDataRow++;
    const fits = (width: number): boolean => valueShares[firstDataRow] > 0 && rowsFit(width, firstDataRow);
    const hasData = fits(cells.length);
    // One name may stand over two cells.
    if (!hasData && rows.length > 1 && !fits(cells.length + 1)) continue;
    const named = new Set(cells.map(headerWords).flatMap(({ words }) => meaningOf(words, undefined) ?? [])).size;
    if (!hasData && rows.length > 1 && named < 2) continue;
    if (named === 0 && (cells.length < 2 || !hasData)) continue;
    yield { headerRow, firstDataRow, score: named * MOST_COLUMNS + cells.filter((cell) => cell.trim()).length };
  }
}

function valueShare(cells: string[]): number {
  const filled = cells.filter((cell) => !isBlank(cell));
  const values = filled.filter(
    (cell) => !Number.isNaN(parseCoordinate(cell, false)) || parseTimeText(cell) || holdsSentence(cell),
  );
  return values.length / filled.length || 0;
}

/** Some programs leave out empty cells at the end of a row, and some add them. */
function fitsWidth(cells: string[], width: number, delimiter: Delimiter): boolean {
  if (cells.length >= width) return cells.slice(width).every((cell) => cell.trim() === '');
  return delimiter !== ' ' && cells.length > width / 2;
}

function describe(rows: string[][], { headerRow, firstDataRow }: Candidate, delimiter: Delimiter): Layout {
  const headers = headerRow < 0 ? rows[0].map(() => '') : rows[headerRow].map((cell) => cell.trim());
  const shape = withDerivedColumns(withGroups(headers, rows[headerRow - 1] ?? []), rows.slice(firstDataRow));
  const under = rows.slice(headerRow + 1, firstDataRow).filter((cells) => cells.length > 1 || headers.length === 1);
  const units = headers.map((_, i) => under.map((cells) => unitNamed(cells[i] ?? '')).find(Boolean));
  const bannerDate = BANNER_DATE.exec(rows.slice(0, Math.max(0, headerRow)).flat().join(' '))?.[1] ?? '';
  return { ...bareLayout(shape, delimiter), units, firstDataRow, bannerDayS: parseTimeText(bannerDate)?.dayS };
}

function uniqueNames(titles: string[]): string[] {
  return titles.map((title, i) => (title === '' || titles.indexOf(title) < i ? `#${i + 1}` : title));
}

/** A row such as `Magnetometer,,,Gravity,,` tells repeated headers such as `x,y,z,x,y,z` apart. */
function withGroups(headers: string[], above: string[]): string[] {
  if (above.length < 2) return headers;
  let group = '';
  return headers.map((header, i) => {
    group = above[i]?.trim() || group;
    const repeated = header !== '' && headers.indexOf(header) !== headers.lastIndexOf(header);
    return repeated ? `${group} ${header}`.trim() : header;
  });
}
