/** Shorter columns are cheaper to copy than to keep track of. */
const LEAST_TRACKED_LENGTH = 4096;

/** A value whose long columns are replaced by numbers, with those columns that the other side lacks. A constant one is cut to one row. */
export interface Packed {
  value: unknown;
  added: Map<number, Float64Array>;
}

function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((each) => mapLeaves(each, change));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || 'columnId' in value)
    return change(value);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapLeaves(each, change)]));
}

function isConstant(column: Float64Array): boolean {
  for (let i = 1; i < column.length; i++) if (!Object.is(column[i], column[0])) return false;
  return true;
}

/** Most columns outlast a change of settings, so each is sent only if it was not in the last message that had any. */
export class ColumnSender {
  private ids = new Map<Float64Array, number>();
  private nextId = 0;

  /** By default the added columns are copies, whose buffers may be transferred. */
  pack(given: unknown, take = (column: Float64Array): Float64Array => column.slice()): Packed {
    const earlier = this.ids;
    const added = new Map<number, Float64Array>();
    this.ids = new Map();
    const value = mapLeaves(given, (leaf) => {
      if (!(leaf instanceof Float64Array) || leaf.length < LEAST_TRACKED_LENGTH) return leaf;
      const known = this.ids.get(leaf) ?? earlier.get(leaf);
      const columnId = known ?? this.nextId++;
      if (known === undefined) added.set(columnId, isConstant(leaf) ? leaf.slice(0, 1) : take(leaf));
      this.ids.set(leaf, columnId);
      return { columnId, length: leaf.length };
    });
    if (this.ids.size === 0) this.ids = earlier;
    return { value, added };
  }
}

/** It must get every message of its sender, in order. */
export class ColumnReceiver {
  private columns = new Map<number, Float64Array | undefined>();

  unpack({ value, added }: Packed): unknown {
    const earlier = this.columns;
    this.columns = new Map();
    const whole = mapLeaves(value, (leaf) => {
      const { columnId, length = 0 } = (leaf ?? {}) as { columnId?: number; length?: number };
      if (columnId === undefined) return leaf;
      const sent = this.columns.get(columnId) ?? added.get(columnId) ?? earlier.get(columnId);
      const column = sent?.length === 1 ? new Float64Array(length).fill(sent[0]) : sent;
      this.columns.set(columnId, column);
      return column;
    });
    if (this.columns.size === 0) this.columns = earlier;
    return whole;
  }
}
