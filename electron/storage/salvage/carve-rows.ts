import { type Batch, batchChecksum } from '../batch.ts';
import { type Cell, indexEntryAt, tableCellAt, type Value } from './cells.ts';
import type { Pages } from './pages.ts';

const INDEX_PAGE_TYPES = [0x02, 0x0a];
/** A row is known by the types of its columns: null, number, text or blob. A primary key is stored as null. */
const SHAPES = {
  migrations: /^0nt$/,
  recordings: /^0ntnt$/,
  properties: /^ntt$/,
  streams: /^nntt[t0]t$/,
  events: /^nnt[n0]n[n0]t$/,
};
const BATCH_SHAPE = /^0nnn[n0]n[b0]b$/;
const CHECKSUM_COLUMN = 5;
const BATCH_INDEX_SHAPE = 'nnnn';

/** Where a batch says that it belongs. The checksum does not cover this. */
export interface BatchKey {
  recording: number;
  stream: number;
  offsetBytes: number;
}

export interface FoundBatch extends BatchKey {
  rowid: number;
  length: number;
  isSound: boolean;
  /** Batches are read a second time to be copied, so that a recording never has to fit into memory. */
  read(): Batch;
}

export interface CarvedRows {
  /** In the order of their row numbers. A row that was changed may be here in an earlier form too. */
  tables: Record<keyof typeof SHAPES, Cell[]>;
  batches: FoundBatch[];
  /** What the index says of each batch, by its row number: a second witness to where it belongs. */
  index: Map<number, BatchKey>;
  isCutOff: boolean;
}

/** Tries every byte of every page, so that no damage to a header, a pointer or a tree can hide a row. */
export function carveRows(pages: Pages): CarvedRows {
  const tables: CarvedRows['tables'] = { migrations: [], recordings: [], properties: [], streams: [], events: [] };
  const names = Object.keys(SHAPES) as (keyof typeof SHAPES)[];
  const found: CarvedRows = { tables, batches: [], index: new Map(), isCutOff: pages.isCutOff };
  for (let number = 2; number <= pages.count; number++) {
    const page = pages.read(number);
    if (INDEX_PAGE_TYPES.includes(page[0])) carveIndex(page, found.index);
    for (let at = 0; at < page.length; at++) {
      const cell = tableCellAt(pages, page, at);
      if (!cell) continue;
      const shape = shapeOf(cell.values);
      if (BATCH_SHAPE.test(shape)) {
        const batch = foundBatch(pages, number, at, cell);
        found.batches.push(batch);
        if (batch.isSound) at = cell.end - 1;
      } else for (const name of names) if (SHAPES[name].test(shape)) tables[name].push(cell);
    }
  }
  for (const name of names) tables[name].sort((a, b) => a.rowid - b.rowid);
  return found;
}

function foundBatch(pages: Pages, page: number, at: number, cell: Cell): FoundBatch {
  const batch = batchOf(cell);
  const isSound = batchChecksum(batch) === cell.values[CHECKSUM_COLUMN];
  const read = (): Batch => batchOf(tableCellAt(pages, pages.read(page), at) as Cell);
  return { rowid: cell.rowid, length: batch.bytes.length, isSound, read, ...keyOf(cell.values.slice(1)) };
}

function batchOf({ values }: Cell): Batch {
  return { arrivals: values[6] as Buffer | null, bytes: values[7] as Buffer };
}

function carveIndex(page: Buffer, index: CarvedRows['index']): void {
  for (let at = 0; at < page.length; at++) {
    const values = indexEntryAt(page, at);
    if (values && shapeOf(values) === BATCH_INDEX_SHAPE) index.set(values.at(-1) as number, keyOf(values));
  }
}

function keyOf([recording, stream, offsetBytes]: Value[]): BatchKey {
  return { recording, stream, offsetBytes } as BatchKey;
}

function shapeOf(values: Value[]): string {
  return values
    .map((value) => (value === null ? '0' : typeof value === 'number' ? 'n' : typeof value === 'string' ? 't' : 'b'))
    .join('');
}
