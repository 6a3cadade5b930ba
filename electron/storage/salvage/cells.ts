import { PAGE_BYTES } from '../../files/recording-signs.ts';
import type { Pages } from './pages.ts';

// Cells and records as in "Database File Format", sections 1.6 and 2.1, at sqlite.org.
const MOST_LOCAL_BYTES = PAGE_BYTES - 35;
const LEAST_LOCAL_BYTES = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23;
const LINK_BYTES = 4;
/** By serial type: null, six sizes of integer, a float, and the constants 0 and 1. From 12 on come blobs and texts. */
const FIXED_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const FIRST_BLOB_TYPE = 12;
/** Of the records of our tables. */
const HEADER_BYTES = { least: 4, most: 20 };

export type Value = null | number | string | Buffer;

export interface Cell {
  rowid: number;
  values: Value[];
  /** Where it ends in its page. */
  end: number;
}

/** The row of a table that begins at this byte of a page, if its stated sizes add up. No pointer to it is needed. */
export function tableCellAt(pages: Pages, page: Buffer, at: number): Cell | undefined {
  const rowidAt = varintEnd(page, at);
  const start = varintEnd(page, rowidAt);
  const size = varint(page, at);
  const types = serialTypes(page, start, size);
  if (!types || size > pages.count * PAGE_BYTES) return undefined;
  const spilled = LEAST_LOCAL_BYTES + ((size - LEAST_LOCAL_BYTES) % (PAGE_BYTES - LINK_BYTES));
  const local = size <= MOST_LOCAL_BYTES ? size : spilled <= MOST_LOCAL_BYTES ? spilled : LEAST_LOCAL_BYTES;
  const end = start + local + (local < size ? LINK_BYTES : 0);
  if (end > PAGE_BYTES) return undefined;
  const pieces = [page.subarray(start, start + local)];
  let next = local < size ? page.readUInt32BE(start + local) : 0;
  for (let left = size - local; left > 0; left -= PAGE_BYTES - LINK_BYTES) {
    if (next < 1 || next > pages.count) break;
    const overflow = pages.read(next);
    pieces.push(overflow.subarray(LINK_BYTES));
    next = overflow.readUInt32BE(0);
  }
  const record = local < size ? Buffer.concat(pieces, size) : pieces[0];
  return { rowid: varint(page, rowidAt), values: valuesOf(record, types), end };
}

/** The entry of an index that begins at this byte. Ours are too small to overflow. */
export function indexEntryAt(page: Buffer, at: number): Value[] | undefined {
  const [start, size] = [at + 1, page[at]];
  const types = size < 0x80 && start + size <= PAGE_BYTES ? serialTypes(page, start, size) : undefined;
  return types && valuesOf(page.subarray(start, start + size), types);
}

function serialTypes(page: Buffer, start: number, size: number): number[] | undefined {
  const headerBytes = page[start];
  if (!(headerBytes >= HEADER_BYTES.least && headerBytes <= HEADER_BYTES.most)) return undefined;
  const types: number[] = [];
  let [at, total] = [start + 1, headerBytes];
  for (; at < start + headerBytes; at = varintEnd(page, at)) {
    types.push(varint(page, at));
    total += bytesOf(types[types.length - 1]);
  }
  return at === start + headerBytes && total === size ? types : undefined;
}

/** NaN for the two reserved types. */
function bytesOf(type: number): number {
  return type >= FIRST_BLOB_TYPE ? Math.floor((type - FIRST_BLOB_TYPE) / 2) : (FIXED_BYTES[type] ?? Number.NaN);
}

function valuesOf(record: Buffer, types: number[]): Value[] {
  let at = record[0];
  return types.map((type) => {
    const start = at;
    at += bytesOf(type);
    if (type >= FIRST_BLOB_TYPE) return type % 2 ? record.toString('utf8', start, at) : record.subarray(start, at);
    if (type === 0) return null;
    if (type >= 8) return type - 8;
    if (type === 7) return record.readDoubleBE(start);
    return type === 6 ? Number(record.readBigInt64BE(start)) : record.readIntBE(start, at - start);
  });
}

/** No size or row number of ours needs more than five bytes. */
function varintEnd(page: Buffer, at: number): number {
  let end = at;
  while (end < at + 4 && page[end] >= 0x80) end++;
  return end + 1;
}

function varint(page: Buffer, at: number): number {
  let value = 0;
  for (let end = varintEnd(page, at); at < end; at++) value = value * 128 + (page[at] & 0x7f);
  return value;
}
