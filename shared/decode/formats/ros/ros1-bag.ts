import { ByteCursor, textOf, uint64At, viewOf } from '../log/byte-cursor.ts';
import { type Bag, LARGEST_CHUNK_BYTES, type Unpacker } from './bag.ts';
import { TIME } from './message-type.ts';

const VERSION_LINE_BYTES = '#ROSBAG V2.0\n'.length;
const OP = { message: 2, bagHeader: 3, index: 4, chunk: 5, chunkInfo: 6, connection: 7 };
const LENGTH_BYTES = 4;
const LONGEST_HEADER_BYTES = 2048;
const LARGEST_INDEX_BYTES = 4 * 2 ** 20;
const EQUALS = 0x3d;

type Header = Map<string, Uint8Array>;

/**
 * The ROS wiki's "Bags/Format/2.0". The records are read in order and the index is not needed, so a bag that was never
 * closed reads like any other.
 */
export function readRos1Bag(cursor: ByteCursor, bag: Bag, unpacker: Unpacker): void {
  cursor.skip(VERSION_LINE_BYTES);
  const { indexAt, lostBytes } = readRecords(cursor, bag, unpacker);
  if (lostBytes > 0 || indexAt === 0 || cursor.position < indexAt) bag.damage.cut(lostBytes);
}

/** Without an unpacker these are the records of a chunk, which holds no other. `lostBytes` are those at the end. */
function readRecords(cursor: ByteCursor, bag: Bag, unpacker?: Unpacker): { indexAt: number; lostBytes: number } {
  let [indexAt, chunkEnd, soundEnd] = [Number.NaN, 0, cursor.position];
  while (cursor.has(2 * LENGTH_BYTES)) {
    const start = cursor.position;
    const record = recordAt(cursor);
    const isInChunk = start < chunkEnd;
    if (!record || (isInChunk && start + record.headerBytes + record.dataBytes > chunkEnd)) {
      cursor.at++;
      continue;
    }
    if (start > soundEnd) bag.damage.skipped(start - soundEnd);
    soundEnd = start;
    const { op, header, dataBytes } = record;
    const id = numberIn(header, 'conn');
    const method = textIn(header, 'compression');
    cursor.skip(record.headerBytes);
    const end = cursor.position + dataBytes;
    // The records of a chunk that is not packed simply follow, however large it is.
    if (op === OP.chunk && method === 'none') {
      [chunkEnd, soundEnd] = [dataBytes === numberIn(header, 'size') ? end : 0, cursor.position];
      continue;
    }
    const isNeeded = op === OP.chunk || op === OP.connection || (op === OP.message && bag.wants(id, dataBytes));
    const data = isNeeded ? cursor.take(dataBytes) : undefined;
    if (!data) cursor.skip(dataBytes);
    if (op === OP.chunk && data && unpacker) {
      const bytes = unpacker.unpack(method, data, numberIn(header, 'size'));
      const lostBytes = bytes ? readRecords(new ByteCursor([bytes]), bag).lostBytes : data.length;
      if (lostBytes > 0 && data.length === dataBytes) bag.damage.skipped(lostBytes);
    }
    if (cursor.position < end) break;
    soundEnd = end;
    if (op === OP.bagHeader) indexAt = numberIn(header, 'index_pos');
    else if (op === OP.connection && data) describe(id, header, data, bag);
    else if (op === OP.message) bag.add(id, timeIn(header), data);
  }
  cursor.skip(cursor.left);
  return { indexAt, lostBytes: cursor.position - soundEnd };
}

function describe(id: number, header: Header, data: Uint8Array, bag: Bag): void {
  const details = parseFields(data);
  const [type, definition] = details ? [textIn(details, 'type'), textIn(details, 'message_definition')] : [];
  if (type === undefined) bag.damage.skipped(data.length);
  else bag.describe(id, { topic: textIn(header, 'topic'), type, encoding: 'ros1', definition });
}

interface BagRecord {
  op: number;
  header: Header;
  /** With both lengths. */
  headerBytes: number;
  dataBytes: number;
}

/** Undefined unless a sound header begins here, with a length that its kind of record can have. */
function recordAt(cursor: ByteCursor): BagRecord | undefined {
  const length = cursor.view.getUint32(cursor.at, true);
  if (length < 8 || length > LONGEST_HEADER_BYTES || !cursor.has(length + 2 * LENGTH_BYTES)) return undefined;
  const start = cursor.at + LENGTH_BYTES;
  const header = parseFields(cursor.bytes.subarray(start, start + length));
  const op = header?.get('op')?.[0];
  if (!header || op === undefined || op < OP.message || op > OP.connection) return undefined;
  const dataBytes = cursor.view.getUint32(start + length, true);
  const sizeBytes = numberIn(header, 'size');
  let fits = dataBytes <= (op === OP.index ? 12 * numberIn(header, 'count') : LARGEST_INDEX_BYTES);
  if (op === OP.message) fits = !Number.isNaN(timeIn(header) + numberIn(header, 'conn'));
  const fitsPacked = sizeBytes <= LARGEST_CHUNK_BYTES && dataBytes < 1.1 * sizeBytes + 1024;
  if (op === OP.chunk) fits = fitsPacked || textIn(header, 'compression') === 'none';
  return fits ? { op, header, headerBytes: length + 2 * LENGTH_BYTES, dataBytes } : undefined;
}

/** Each field is a length and then `name=value`. */
function parseFields(bytes: Uint8Array): Header | undefined {
  const view = viewOf(bytes);
  const fields: Header = new Map();
  for (let at = 0; at < bytes.length; ) {
    const start = at + LENGTH_BYTES;
    at = start > bytes.length ? Number.POSITIVE_INFINITY : start + view.getUint32(at, true);
    const equals = bytes.indexOf(EQUALS, start);
    if (at > bytes.length || equals < 0 || equals >= at) return undefined;
    fields.set(textOf(bytes.subarray(start, equals)), bytes.subarray(equals + 1, at));
  }
  return fields;
}

function textIn(header: Header, name: string): string {
  return textOf(header.get(name) ?? new Uint8Array(0));
}

function numberIn(header: Header, name: string): number {
  const value = header.get(name);
  if (value?.length === 8) return uint64At(viewOf(value), 0);
  return value?.length === 4 ? viewOf(value).getUint32(0, true) : Number.NaN;
}

function timeIn(header: Header): number {
  const value = header.get('time');
  return value?.length === 8 ? TIME.read(viewOf(value), 0) : Number.NaN;
}
