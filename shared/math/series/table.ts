/**
 * Rows stored as typed columns of equal length, with NaN for what is unknown.
 * Treat the columns as read-only: those that hold nothing share one array.
 */
export type Table<Column extends string> = { readonly length: number } & Record<Column, Float64Array>;

export type Row<Column extends string> = Record<Column, number>;

const FIRST_CAPACITY = 64;
/** Memory that is reserved and never written costs nothing, and each copy does. */
const GROWTH = 4;

/** Collects rows into a table. A column takes no memory until it gets a known value. */
export class TableBuilder<Column extends string> {
  length = 0;
  private capacity = FIRST_CAPACITY;
  private readonly names: readonly Column[];
  private readonly columns: (Float64Array | undefined)[];
  private readonly values: Float64Array;

  constructor(names: readonly Column[]) {
    this.names = names;
    this.columns = names.map(() => undefined);
    this.values = new Float64Array(names.length);
  }

  /** Copies the row's values, so the caller may reuse it. */
  push(row: Partial<Row<Column>>): void {
    for (let c = 0; c < this.names.length; c++) this.values[c] = row[this.names[c]] ?? Number.NaN;
    this.pushValues(this.values);
  }

  /** In the order of the names. Looking values up by name takes longer than decoding them does. */
  pushValues(values: Float64Array): void {
    if (this.length === this.capacity) this.grow();
    const { columns, length } = this;
    for (let c = 0; c < columns.length; c++) {
      const column = columns[c];
      if (column !== undefined) column[length] = values[c];
      else if (!Number.isNaN(values[c])) this.begin(c)[length] = values[c];
    }
    this.length++;
  }

  /** A copy of the rows so far. */
  toTable(): Table<Column> {
    const unknown = unknownColumn(this.columns.includes(undefined) ? this.length : 0);
    return assemble(this.names, this.length, (_, c) => this.columns[c]?.slice(0, this.length) ?? unknown);
  }

  private begin(column: number): Float64Array {
    this.columns[column] = new Float64Array(this.capacity).fill(Number.NaN, 0, this.length);
    return this.columns[column];
  }

  private grow(): void {
    this.capacity *= GROWTH;
    this.columns.forEach((column, c) => {
      if (!column) return;
      const grown = new Float64Array(this.capacity);
      grown.set(column);
      this.columns[c] = grown;
    });
  }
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
