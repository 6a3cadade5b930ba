import { type Cell, richCell, type TableBlock } from '../../../shared/output/report/document/report.ts';
import { INK, type Shape, type TextStyle, TONE_COLOURS } from '../../../shared/output/report/drawing/shapes.ts';
import { blankStrip, type Column, keptWithNext, ruleAcross, type Strip, shaded, wrapInto } from './strips.ts';

const BODY: TextStyle = { size: 8.5, colour: INK.text };
const STRONG: TextStyle = { ...BODY, face: 'bold' };
const DETAIL: TextStyle = { size: 7, colour: INK.quiet };
const VERBATIM_PT = 7.5;
const LINE_PT = 10.6;
const BASELINE_PT = 8.3;
const PADDING_PT = { across: 5, down: 2.4 };
const LABEL_SHARE = 0.25;
/** A longer row, such as one with a long note, may run on to the next page. */
const MOST_UNSPLIT_LINES = 8;
/** A longer table may run on to the next page, with at least `FEWEST_ROWS_APART` rows on each. */
const MOST_UNSPLIT_ROWS = 7;
const FEWEST_ROWS_APART = 2;

interface TableColumn extends Column {
  numeric?: boolean;
  style?: TextStyle;
}

export function tableStrips(page: Column, { head: headers, rows, numericFrom, totalled }: TableBlock): Strip[] {
  const styleOf = (row: number): TextStyle => (totalled && row === rows.length - 1 ? STRONG : BODY);
  const widestIn = (c: number): number =>
    rows.reduce((most, cells, r) => Math.max(most, cellWidth(page, cells[c], styleOf(r))), 0);
  const wanted = headers.map((header, c) => Math.max(cellWidth(page, header, STRONG), widestIn(c)));
  const laidOut = sideBySide(page, shareOut(wanted, page.width)).map((each, c) => ({
    ...each,
    numeric: c >= numericFrom,
  }));
  const header = keptWithNext(rowStrips(page, laidOut, headers, STRONG).map((strip) => shaded(strip, page, INK.panel)));
  const body = joinRows(rows.map((cells, r) => rowStrips(page, laidOut, cells, styleOf(r))));
  return [{ ...header[0], spaceBefore: 5 }, ...header.slice(1), ...body.map((strip) => ({ ...strip, header }))];
}

export function factStrips(page: Column, facts: Cell[][]): Strip[] {
  const [labels, values] = sideBySide(page, [page.width * LABEL_SHARE, page.width * (1 - LABEL_SHARE)]);
  const columns = [{ ...labels, style: { ...BODY, colour: INK.quiet } }, values];
  return joinRows(facts.map((fact) => rowStrips(page, columns, fact, BODY)));
}

function joinRows(rows: Strip[][]): Strip[] {
  return rows.flatMap((strips, r) => {
    const rowsAfter = rows.length - 1 - r;
    const nearAnEnd = r + 1 < FEWEST_ROWS_APART || rowsAfter < FEWEST_ROWS_APART;
    const keepWithNext = rowsAfter > 0 && (rows.length <= MOST_UNSPLIT_ROWS || nearAnEnd);
    return strips.with(-1, { ...strips[strips.length - 1], keepWithNext });
  });
}

/** Spare room is spread evenly. When room is short, the widest columns give way and wrap. */
function shareOut(wanted: number[], total: number): number[] {
  const spare = total - wanted.reduce((sum, width) => sum + width, 0);
  if (spare >= 0) return wanted.map((width) => width + spare / wanted.length);
  let left = total;
  let ceiling = total;
  for (const [i, width] of wanted.toSorted((a, b) => a - b).entries()) {
    ceiling = left / (wanted.length - i);
    if (width > ceiling) break;
    left -= width;
  }
  return wanted.map((width) => Math.min(width, ceiling));
}

function sideBySide(page: Column, widths: number[]): Column[] {
  let left = page.left;
  return widths.map((width) => {
    left += width;
    return { ...page, left: left - width + PADDING_PT.across, width: width - 2 * PADDING_PT.across };
  });
}

function cellTexts(cell: Cell, base: TextStyle): { text: string; style: TextStyle }[] {
  const { text, detail, tone, verbatim } = richCell(cell);
  let style = tone ? { ...STRONG, colour: TONE_COLOURS[tone] } : base;
  if (verbatim) style = { ...style, face: 'mono', size: VERBATIM_PT };
  return [{ text, style }, ...(detail ? [{ text: detail, style: DETAIL }] : [])];
}

function cellWidth(page: Column, cell: Cell, base: TextStyle): number {
  const widths = cellTexts(cell, base).flatMap(({ text, style }) =>
    wrapInto(page, text, style).map((line) => page.typefaces.width(line, style)),
  );
  return widths.reduce((most, width) => Math.max(most, width)) + 2 * PADDING_PT.across;
}

function rowStrips(page: Column, columns: TableColumn[], cells: Cell[], base: TextStyle): Strip[] {
  const linesByCell = columns.map((column, c) => {
    const place = column.numeric ? ({ x: column.left + column.width, anchor: 'end' } as const) : { x: column.left };
    return cellTexts(cells[c], column.style ?? base).flatMap(({ text, style }) =>
      wrapInto(column, text, style).map(
        (line): Shape => ({ kind: 'text', ...style, ...place, text: line, y: BASELINE_PT }),
      ),
    );
  });
  const count = Math.max(...linesByCell.map((lines) => lines.length));
  const lines = Array.from({ length: count }, (_, i) => ({
    height: LINE_PT,
    keepWithNext: count <= MOST_UNSPLIT_LINES || i === 0 || i >= count - 2,
    draw: () => linesByCell.flatMap((cellLines) => cellLines.slice(i, i + 1)),
  }));
  const rule = (y: number): Shape[] => [ruleAcross(page, y, INK.grid, 0.6)];
  return [...keptWithNext([blankStrip(PADDING_PT.down)]), ...lines, { height: PADDING_PT.down, draw: rule }];
}
