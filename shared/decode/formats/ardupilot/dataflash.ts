import { ByteCursor, textOf } from '../log/byte-cursor.ts';
import type { Damage } from '../log/damage.ts';
import type { LogRecords } from '../log/log-records.ts';
import { type FieldPlaces, fieldsAt, SCALARS, type Scalar } from '../log/scalars.ts';
import { type Message, readMessages } from './messages.ts';

const SYNC = [0xa3, 0x95];
const HEADER_BYTES = 3;
const NAME_BYTES = 16;
const FMT = { type: 128, bytes: 89 };
const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = SCALARS;

const times = (factor: number, { bytes, read }: Scalar): Scalar => ({
  bytes,
  read: (view, at) => read(view, at) * factor,
});
const unread = (bytes: number): Scalar => ({ bytes, read: () => Number.NaN });

/** The format characters of ArduPilot's libraries/AP_Logger/README.md. */
const FIELD_TYPES: Record<string, Scalar> = {
  ...{ b: int8, B: uint8, M: uint8, h: int16, H: uint16, i: int32, I: uint32, q: int64, Q: uint64 },
  ...{ f: float32, d: float64, g: unread(2), n: unread(4), N: unread(16), Z: unread(64), a: unread(64) },
  ...{ c: times(0.01, int16), C: times(0.01, uint16), e: times(0.01, int32), E: times(0.01, uint32) },
  L: times(1e-7, int32),
};

interface Layout {
  name: string;
  bytes: number;
  fields: FieldPlaces;
}

/** A .bin log, which describes each of its messages in an FMT message. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  readMessages(messagesIn(new ByteCursor(chunks), records.damage), records);
}

function* messagesIn(cursor: ByteCursor, damage: Damage): Generator<Message> {
  const layouts = new Map<number, Layout>([[FMT.type, { name: 'FMT', bytes: FMT.bytes, fields: new Map() }]]);
  let lostBytes = 0;
  while (cursor.has(HEADER_BYTES)) {
    const layout = isSync(cursor, 0) ? layouts.get(cursor.bytes[cursor.at + 2]) : undefined;
    if (layout && !cursor.has(layout.bytes)) return damage.cut(cursor.left);
    if (!layout || !endsCleanly(cursor, layout.bytes)) {
      if (!isErased(cursor.bytes[cursor.at++])) lostBytes++;
      continue;
    }
    if (lostBytes > 0) damage.skipped(lostBytes);
    lostBytes = 0;
    const fields = fieldsAt(layout.fields, cursor.view, cursor.at);
    const message = cursor.take(layout.bytes);
    if (message[2] === FMT.type) define(message, layouts);
    const nameAt = layout.name === 'PARM' && layout.fields.get('Name')?.at;
    const text = nameAt ? textOf(message.subarray(nameAt, nameAt + NAME_BYTES)) : undefined;
    yield { type: layout.name, fields, text: layout.name === 'MSG' ? String.fromCharCode(...message) : text };
  }
  if (lostBytes > 0) damage.skipped(lostBytes);
}

function isSync({ bytes, at }: ByteCursor, offset: number): boolean {
  return bytes[at + offset] === SYNC[0] && bytes[at + offset + 1] === SYNC[1];
}

/** The unwritten rest of a page of flash. */
function isErased(byte: number): boolean {
  return byte === 0 || byte === 0xff;
}

/** There is no checksum, so a message is believed only if the next begins where it ends. */
function endsCleanly(cursor: ByteCursor, bytes: number): boolean {
  if (!cursor.has(bytes + 4) || isSync(cursor, bytes)) return true;
  return cursor.bytes.subarray(cursor.at + bytes, cursor.at + bytes + 4).every((byte) => byte === 0xff);
}

function define(message: Uint8Array, layouts: Map<number, Layout>): void {
  const [type, bytes] = [message[3], message[4]];
  const name = textOf(message.subarray(5, 9));
  if (type === FMT.type || bytes < HEADER_BYTES || !/^\w+$/.test(name)) return;
  const names = textOf(message.subarray(25)).split(',');
  const fields: FieldPlaces = new Map();
  let at = HEADER_BYTES;
  for (const [index, letter] of [...textOf(message.subarray(9, 25))].entries()) {
    const scalar = FIELD_TYPES[letter];
    if (!scalar || at + scalar.bytes > bytes) break;
    fields.set(names[index], { at, scalar });
    at += scalar.bytes;
  }
  layouts.set(type, { name, bytes, fields });
}
