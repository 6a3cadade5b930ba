import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import type { Cell } from '../../../shared/decode/tables/open-rows.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { meterOf } from '../bytes/limits.ts';
import { openZip } from './zip.ts';

/** What holds values is read whole, and takes several times its size in memory. */
const LARGEST_KEPT_BYTES = 256 * 2 ** 20;
/** A million formatted empty rows pack by more than the limit, and take little time to drop. What is kept counts in full. */
const SKIMMED_WEIGHT = 1 / 4;
const MOST_CELLS = 20e6;
/** Wider gaps between columns are closed. Narrower ones stay, since a column without a name goes by its number. */
const MOST_EMPTY_COLUMNS = 20;
const HOLDS_VALUE = /<(v|is)[\s>]/;
const CELL_START = /<c(?=[\s/>])/;
const CELL = /^([^>]*)>(.*)<\/c>/s;
const ADDRESS = /\sr=["']([A-Z]{1,3})\d+["']/;

/** The library fills the whole rectangle up to a sheet's furthest cell, so it is given only the cells with values. */
export async function readSheets(file: ByteSource): Promise<{ sheet: string; data: Cell[][] }[]> {
  const refusal = (cause: string): UserError => new UserError(`${file.name} ${cause}. Save its sheet as CSV.`);
  const damaged = refusal('is a damaged workbook, or a document of another kind than .xlsx');
  const onWarning = (): never => {
    throw damaged;
  };
  let [keptBytes, cells] = [0, 0];
  const meter = meterOf(file);
  const hold = (bytes: number): void => {
    meter(0, keptBytes + bytes);
    if (keptBytes + bytes > LARGEST_KEPT_BYTES)
      throw refusal(`is a workbook that unpacks to more than the limit of ${LARGEST_KEPT_BYTES / 2 ** 20} MiB`);
  };
  const parts: Record<string, Uint8Array> = Object.create(null);
  for (const { path, open } of openZip(file, SKIMMED_WEIGHT).members.filter(({ path }) =>
    /\.(xml|rels)$/i.test(path),
  )) {
    const source = open();
    if (/worksheets\/[^/]+\.xml$/i.test(path)) {
      const { rows, columns } = filledRows(source.chunks({ onWarning }), hold);
      cells += rows.length * (Math.max(0, ...columns.values()) + 1);
      if (cells > MOST_CELLS)
        throw refusal(`is a workbook of more than the limit of ${MOST_CELLS / 1e6} million cells`);
      parts[path] = sheetOf(rows, columns);
    } else {
      hold(source.sizeBytes);
      parts[path] = Buffer.concat([...source.chunks({ onWarning })]);
    }
    keptBytes += parts[path].length;
  }
  try {
    return (await readWorkbook(zipSync(parts, { level: 0 }).buffer)) as { sheet: string; data: Cell[][] }[];
  } catch {
    throw damaged;
  }
}

/** The XML of each row that has a value, and the new place of each column that has one. */
function filledRows(
  chunks: Iterable<Uint8Array>,
  hold: (bytes: number) => void,
): { rows: string[]; columns: Map<number, number> } {
  const decoder = new TextDecoder();
  const [rows, used]: [string[], Set<number>] = [[], new Set()];
  let [pending, keptBytes] = ['', 0];
  for (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    pending += text;
    hold(keptBytes + pending.length);
    if (!text.includes('row')) continue;
    pending = pending.replace(/(<\/?)\w+:/g, '$1');
    const end = Math.max(0, pending.lastIndexOf('<row'));
    keep(pending.slice(0, end));
    pending = pending.slice(end);
  }
  keep(pending.replace(/(<\/?)\w+:/g, '$1'));
  function keep(text: string): void {
    for (const row of HOLDS_VALUE.test(text) ? text.split('<row') : []) {
      if (!HOLDS_VALUE.test(row)) continue;
      for (const { column } of filledCells(row)) used.add(column);
      rows.push(row);
      keptBytes += row.length;
    }
  }
  const columns = new Map<number, number>();
  let [last, place] = [-1, -1];
  for (const column of [...used].sort((a, b) => a - b)) {
    [last, place] = [column, place + (column - last > MOST_EMPTY_COLUMNS ? 1 : column - last)];
    columns.set(column, place);
  }
  return { rows, columns };
}

/** A cell without an address follows the one before it. */
function* filledCells(row: string): Generator<{ column: number; attributes: string; content: string }> {
  let column = -1;
  for (const cell of row.split(CELL_START).slice(1)) {
    const [, attributes = cell, content = ''] = CELL.exec(cell) ?? [];
    const letters = ADDRESS.exec(attributes)?.[1];
    column = letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    if (HOLDS_VALUE.test(content)) yield { column, attributes, content };
  }
}

function sheetOf(rows: string[], columns: Map<number, number>): Uint8Array {
  const lettersOf = (column: number): string =>
    column < 0 ? '' : lettersOf(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));
  const written = rows.map((row, i) => {
    const cells = Array.from(filledCells(row), ({ column, attributes, content }) => {
      return `<c r="${lettersOf(columns.get(column) ?? 0)}${i + 1}"${attributes.replace(ADDRESS, '')}>${content}</c>`;
    });
    return `<row r="${i + 1}">${cells.join('')}</row>`;
  });
  return Buffer.from(`<worksheet><sheetData>${written.join('')}</sheetData></worksheet>`);
}
