import type { Table } from './table.ts';

/** The latest rows of a stream, in fixed memory. Unlike in a ring, they are always one run that can be searched. */
export class SlidingTable<Column extends string> {
  private readonly capacity: number;
  private readonly columns: [Column, Float64Array][];
  private end = 0;

  constructor(names: readonly Column[], capacity: number) {
    this.capacity = capacity;
    this.columns = names.map((name) => [name, new Float64Array(2 * capacity)]);
  }

  /** From here on, each new row costs the oldest. */
  get isFull(): boolean {
    return this.end >= this.capacity;
  }

  append(rows: Table<Column>): void {
    const added = Math.min(rows.length, this.capacity);
    if (this.end + added > 2 * this.capacity) {
      for (const [, column] of this.columns) column.copyWithin(0, this.end - this.capacity, this.end);
      this.end = this.capacity;
    }
    for (const [name, column] of this.columns) column.set(rows[name].subarray(rows.length - added), this.end);
    this.end += added;
  }

  /** The last rows, oldest first. They share the table's memory, and hold only until the next `append`. */
  view(mostRows = this.capacity): Table<Column> {
    const start = Math.max(0, this.end - mostRows);
    const columns = this.columns.map(([name, column]) => [name, column.subarray(start, this.end)]);
    return { length: this.end - start, ...Object.fromEntries(columns) };
  }

  /** NaN while the table is empty. */
  last(name: Column): number {
    return this.columns.find(([own]) => own === name)?.[1][this.end - 1] ?? Number.NaN;
  }
}
