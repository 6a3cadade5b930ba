/**
 * Rows stored as typed columns of equal length, with NaN for what is unknown.
 * Treat the columns as read-only: those that hold nothing share one array.
 */
export type Table<Column extends string> = { readonly length: number } & Record<Column, Float64Array>;

export type Row<Column extends string> = Record<Column, number>;

const FIRST_BLOCK_ROWS = 64;
const MOST_BLOCK_ROWS = 1024;

/** Collects rows into a table. A column takes no memory until it gets a known value. */
export class TableBuilder<Column extends string> {
  length = 0;
  private readonly names: readonly Column[];
  private readonly values: Float64Array;
  /** The latest rows lie one after the other, since writing to many columns in turn is slow. */
  private block: Float64Array;
  private blockRows = 0;
  /** The earlier rows, as runs of each column. */
  private readonly runs: (Float64Array | number)[][];
  private readonly starts = [0];

  constructor(names: readonly Column[]) {
    this.names = names;
    this.values = new Float64Array(names.length);
    this.block = new Float64Array(FIRST_BLOCK_ROWS * names.length);
    this.runs = names.map(() => []);
  }

  /** Copies the row's values, so the caller may reuse it. */
  push(row: Partial<Row<Column>>): void {
    for (let c = 0; c < this.names.length; c++) this.values[c] = row[this.names[c]] ?? Number.NaN;
    this.pushValues(this.values);
  }

  /** In the order of the names. Looking values up by name takes longer than decoding them does. */
  pushValues(values: Float64Array): void {
    const width = this.names.length;
    if (this.blockRows * width === this.block.length) this.endBlock();
    const { block } = this;
    for (let c = 0, at = this.blockRows++ * width; c < width; c++) block[at + c] = values[c];
    this.length++;
  }

  /** A copy of the rows so far. */
  toTable(): Table<Column> {
    this.endBlock();
    let unknown: Float64Array | undefined;
    return assemble(this.names, this.length, (_, c) => {
      if (this.runs[c].every(Number.isNaN)) {
        unknown ??= unknownColumn(this.length);
        return unknown;
      }
      const column = new Float64Array(this.length);
      for (const [i, run] of this.runs[c].entries()) {
        if (typeof run === 'number') column.fill(run, this.starts[i], this.starts[i + 1]);
        else column.set(run, this.starts[i]);
      }
      return column;
    });
  }

  private endBlock(): void {
    const { block, blockRows, runs } = this;
    const width = runs.length;
    if (blockRows === 0) return;
    for (let c = 0; c < width; c++) runs[c].push(runOf(block, blockRows, width, c));
    this.starts.push(this.length);
    if (blockRows * width === block.length && blockRows < MOST_BLOCK_ROWS)
      this.block = new Float64Array(4 * block.length);
    this.blockRows = 0;
  }
}

/** One column of a block. Many hold the same value throughout, which is then kept once. */
function runOf(block: Float64Array, rows: number, width: number, column: number): Float64Array | number {
  let same = 1;
  while (same < rows && Object.is(block[same * width + column], block[column])) same++;
  if (same === rows) return block[column];
  const values = new Float64Array(rows);
  for (let i = 0; i < rows; i++) values[i] = block[i * width + column];
  return values;
}

export function unknownColumn(length: number): Float64Array {
  return new Float64Array(length).fill(Number.NaN);
}

export function hasKnownValue(column: Float64Array): boolean {
  for (let i = 0; i < column.length; i++) if (!Number.isNaN(column[i])) return true;
  return false;
}

export function countKnown(column: Float64Array): number {
  let count = 0;
  for (let i = 0; i < column.length; i++) if (!Number.isNaN(column[i])) count++;
  return count;
}

export function columnNames<Column extends string>(table: Table<Column>): Column[] {
  return Object.keys(table).filter((key) => key !== 'length') as Column[];
}

export function rowAt<Column extends string>(table: Table<Column>, index: number): Row<Column> {
  return Object.fromEntries(columnNames(table).map((name) => [name, table[name][index]])) as Row<Column>;
}

/** The rows from `start` up to `end`, sharing the table's memory. */
export function sliceRows<Column extends string>(table: Table<Column>, start: number, end: number): Table<Column> {
  const length = Math.max(0, Math.min(end, table.length) - start);
  return assemble(columnNames(table), length, (name) => table[name].subarray(start, start + length));
}

/** The rows at the given indices, in that order. */
export function pickRows<Column extends string>(table: Table<Column>, indices: ArrayLike<number>): Table<Column> {
  const picked = new Map<Float64Array, Float64Array>();
  return assemble(columnNames(table), indices.length, (name) => {
    const source = table[name];
    let column = picked.get(source);
    if (!column) {
      column = new Float64Array(indices.length);
      for (let i = 0; i < column.length; i++) column[i] = source[indices[i]];
      picked.set(source, column);
    }
    return column;
  });
}

/** The named columns of several tables, one table after the other. */
export function joinRows<Column extends string>(names: readonly Column[], tables: Table<Column>[]): Table<Column> {
  if (tables.length === 1) return assemble(names, tables[0].length, (name) => tables[0][name]);
  const length = tables.reduce((sum, table) => sum + table.length, 0);
  return assemble(names, length, (name) => {
    const column = new Float64Array(length);
    let offset = 0;
    for (const table of tables) {
      column.set(table[name], offset);
      offset += table.length;
    }
    return column;
  });
}

function assemble<Column extends string>(
  names: readonly Column[],
  length: number,
  columnOf: (name: Column, index: number) => Float64Array,
): Table<Column> {
  return { length, ...Object.fromEntries(names.map((name, c) => [name, columnOf(name, c)])) } as Table<Column>;
}
