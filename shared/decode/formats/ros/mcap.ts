import { ByteCursor, textOf, uint64At, viewOf } from '../log/byte-cursor.ts';
import { type Bag, type Channel, LARGEST_CHUNK_BYTES, type Unpacker } from './bag.ts';

const MAGIC_BYTES = 8;
const OP = { header: 1, footer: 2, schema: 3, channel: 4, message: 5, chunk: 6, attachment: 9, last: 15 };
const PREFIX_BYTES = 9;
const MESSAGE = { timeAt: 6, dataAt: 22 };
const CHUNK = { sizeAt: 16, crcAt: 24, methodAt: 28 };
const LONGEST_METHOD_BYTES = 16;
const LARGEST_DESCRIPTION_BYTES = 16 * 2 ** 20;
const FOOTER_BYTES = 20;

/** The "MCAP Format Specification". The records are read in order, so neither the summary nor the footer is needed. */
export function readMcap(file: ByteCursor, bag: Bag, unpacker: Unpacker): void {
  const schemas = new Map<number, Pick<Channel, 'type' | 'definition'>>();
  let hasEnded = false;
  file.skip(MAGIC_BYTES);
  const cutBytes = read(file, false);
  if (!hasEnded) bag.damage.cut(cutBytes);

  /** Gives how many bytes at the end were no whole record. */
  function read(cursor: ByteCursor, isInChunk: boolean): number {
    let soundEnd = cursor.position;
    while (!hasEnded && cursor.has(PREFIX_BYTES)) {
      const start = cursor.position;
      const [op, length] = [cursor.bytes[cursor.at], uint64At(cursor.view, cursor.at + 1)];
      if (!isSound(cursor, op, length, start > soundEnd) || (isInChunk && op === OP.chunk)) {
        cursor.at++;
        continue;
      }
      if (start > soundEnd) bag.damage.skipped(start - soundEnd);
      soundEnd = start;
      cursor.skip(PREFIX_BYTES);
      if (!readRecord(cursor, op, length)) break;
      soundEnd = cursor.position;
    }
    return cursor.position + cursor.left - soundEnd;
  }

  /** After damage, only a record whose contents bear out its length is believed. */
  function isSound(cursor: ByteCursor, op: number, length: number, isLost: boolean): boolean {
    if (op < OP.header || length > 2 ** 32) return false;
    if (op === OP.footer) return length === FOOTER_BYTES;
    const start = (): number => cursor.at + PREFIX_BYTES;
    if (op === OP.chunk) {
      if (length > LARGEST_CHUNK_BYTES || !cursor.has(PREFIX_BYTES + CHUNK.methodAt + 12 + LONGEST_METHOD_BYTES))
        return false;
      const methodBytes = cursor.view.getUint32(start() + CHUNK.methodAt, true);
      const dataAt = CHUNK.methodAt + 4 + methodBytes + 8;
      return methodBytes <= LONGEST_METHOD_BYTES && uint64At(cursor.view, start() + dataAt - 8) === length - dataAt;
    }
    if (op === OP.message && length < MESSAGE.dataAt) return false;
    if (!isLost) return op === OP.message || op === OP.attachment || length <= LARGEST_DESCRIPTION_BYTES;
    if (length > 2 ** 16 || !cursor.has(2 * PREFIX_BYTES + length)) return false;
    const nextOp = cursor.bytes[start() + length];
    const leadsOn = nextOp >= OP.schema && nextOp <= OP.last && uint64At(cursor.view, start() + length + 1) < 2 ** 28;
    if (op === OP.message) return leadsOn && bag.knows(cursor.view.getUint16(start(), true));
    const hasName = length > 6 && cursor.view.getUint32(start() + 2, true) < Math.min(length, 256);
    return leadsOn && op === OP.schema && hasName;
  }

  /** False if the data ends within the record. */
  function readRecord(cursor: ByteCursor, op: number, length: number): boolean {
    if (op === OP.message) return readMessage(cursor, length);
    if (op === OP.footer) hasEnded = true;
    if (op !== OP.chunk && op !== OP.schema && op !== OP.channel) return cursor.skip(length);
    const body = cursor.take(length);
    const isWhole = body.length === length;
    if (op === OP.chunk) readChunk(body, isWhole);
    else if (isWhole) describe(op, body);
    return isWhole;
  }

  function readMessage(cursor: ByteCursor, length: number): boolean {
    if (!cursor.has(MESSAGE.dataAt)) return false;
    const id = cursor.view.getUint16(cursor.at, true);
    const receivedS = uint64At(cursor.view, cursor.at + MESSAGE.timeAt) / 1e9;
    const isWanted = bag.wants(id, length - MESSAGE.dataAt);
    if (isWanted ? !cursor.has(length) : !cursor.skip(length)) return false;
    bag.add(id, receivedS, isWanted ? cursor.take(length).subarray(MESSAGE.dataAt) : undefined);
    return true;
  }

  function readChunk(body: Uint8Array, isWhole: boolean): void {
    const view = viewOf(body);
    const [sizeBytes, crc] = [uint64At(view, CHUNK.sizeAt), view.getUint32(CHUNK.crcAt, true)];
    const [method] = textsAt(body, CHUNK.methodAt, 1) ?? ['?'];
    const packed = body.subarray(CHUNK.methodAt + 4 + method.length + 8);
    const bytes = method === '' ? packed : unpacker.unpack(method, packed, sizeBytes);
    // A CRC of zero is one that the writer did not compute.
    const isIntact = bytes && (!isWhole || crc === 0 || unpacker.crc32(bytes) === crc);
    const lostBytes = isIntact ? read(new ByteCursor([bytes]), true) : body.length;
    if (lostBytes > 0 && isWhole) bag.damage.skipped(lostBytes);
  }

  function describe(op: number, body: Uint8Array): void {
    const texts = op === OP.schema ? textsAt(body, 2, 3) : textsAt(body, 4, 2);
    const idAt = (at: number): number => viewOf(body).getUint16(at, true);
    if (!texts) bag.damage.skipped(body.length);
    else if (op === OP.schema) {
      const [type, language, text] = texts;
      schemas.set(idAt(0), { type, definition: /^ros[12]msg$/.test(language) ? text : undefined });
    } else {
      const schema = schemas.get(idAt(2));
      // The summary repeats a channel whose schema was lost.
      if (schema) bag.describe(idAt(0), { topic: texts[0], encoding: texts[1], ...schema });
    }
  }
}

/** Texts that follow one another, each after its length. */
function textsAt(body: Uint8Array, from: number, count: number): string[] | undefined {
  const texts: string[] = [];
  for (let at = from; texts.length < count; ) {
    const start = at + 4;
    at = start > body.length ? start : start + viewOf(body).getUint32(at, true);
    if (at > body.length) return undefined;
    texts.push(textOf(body.subarray(start, at)));
  }
  return texts;
}
