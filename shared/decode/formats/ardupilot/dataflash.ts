import type { RecordSink } from '../../../model/sink.ts';
import { type ByteCursor, textOf, withCursor } from '../log/byte-cursor.ts';
import { commaCells, logLines } from '../log/log-lines.ts';
import { LogRecords } from '../log/log-records.ts';
import { cellNumber, type Fields, SCALARS, type Scalar } from '../log/scalars.ts';
import { ArduPilotMessages } from './messages.ts';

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
  fields: Map<string, { at: number; scalar: Scalar }>;
}

/** A .bin log, which describes each of its messages in an FMT message. */
export function readDataFlash(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  const messages = new ArduPilotMessages(records);
  const layouts = new Map<number, Layout>([[FMT.type, { name: 'FMT', bytes: FMT.bytes, fields: new Map() }]]);
  withCursor(chunks, (cursor) => {
    let lostBytes = 0;
    while (cursor.has(HEADER_BYTES)) {
      const layout = isSync(cursor, 0) ? layouts.get(cursor.bytes[cursor.at + 2]) : undefined;
      if (layout && !cursor.has(layout.bytes)) return records.damage.cut(cursor.left);
      if (!layout || !endsCleanly(cursor, layout.bytes)) {
        if (!isErased(cursor.bytes[cursor.at++])) lostBytes++;
        continue;
      }
      if (lostBytes > 0) records.damage.skipped(lostBytes);
      lostBytes = 0;
      const { view, at } = cursor;
      const message = cursor.take(layout.bytes);
      if (message[2] === FMT.type) define(message, layouts);
      if (layout.name === 'MSG') messages.readText(String.fromCharCode(...message));
      const fields: Fields = (name) => {
        const field = layout.fields.get(name);
        return field ? field.scalar.read(view, at + field.at) : Number.NaN;
      };
      const nameAt = layout.name === 'PARM' ? layout.fields.get('Name')?.at : undefined;
      if (nameAt) messages.readParameter(textOf(message.subarray(nameAt, nameAt + NAME_BYTES)), fields);
      else messages.read(layout.name, fields);
    }
    if (lostBytes > 0) records.damage.skipped(lostBytes);
  });
  messages.finish();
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
  const fields: Layout['fields'] = new Map();
  let at = HEADER_BYTES;
  for (const [index, letter] of [...textOf(message.subarray(9, 25))].entries()) {
    const scalar = FIELD_TYPES[letter];
    if (!scalar || at + scalar.bytes > bytes) break;
    fields.set(names[index], { at, scalar });
    at += scalar.bytes;
  }
  layouts.set(type, { name, bytes, fields });
}

/** A .log file, as Mission Planner converts it: the same messages, one to a line, already scaled. */
export function readDataFlashText(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  const messages = new ArduPilotMessages(records);
  const layouts = new Map<string, { names: string[]; hasText: boolean }>();
  for (const { text, ended } of logLines(chunks)) {
    const [type, ...cells] = commaCells(text);
    const layout = layouts.get(type);
    if (type === 'MSG' || !layout) messages.readText(text);
    if (type === 'FMT') {
      layouts.set(cells[2], { names: cells.slice(4).filter(Boolean), hasText: /[nNZaM]/.test(cells[3]) });
    } else if (!layout) sink.ignored('ArduPilot other line');
    else if (layout.hasText || holdsExactly(cells, layout.names.length)) {
      const numbers = cells.map(cellNumber);
      const isDamaged = (cell: string, i: number): boolean =>
        Number.isNaN(numbers[i]) && !/^(|[-+]?(nan|inf\w*|∞))$/i.test(cell);
      const fields: Fields = (name) => numbers[layout.names.indexOf(name)] ?? Number.NaN;
      if (!layout.hasText && cells.some(isDamaged)) records.damage.line(text, ended);
      else if (type === 'PARM') messages.readParameter(cells[layout.names.indexOf('Name')] ?? '', fields);
      else messages.read(type, fields);
    } else records.damage.line(text, ended);
  }
  messages.finish();
}

function holdsExactly(cells: string[], count: number): boolean {
  return cells.findLastIndex(Boolean) === count - 1;
}
