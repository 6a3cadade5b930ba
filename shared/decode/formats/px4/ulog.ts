import { UserError } from '../../../text/user-error.ts';
import { ByteCursor, textOf, uint64At, viewOf } from '../log/byte-cursor.ts';
import { SteadyClock } from '../log/damage.ts';
import type { LogRecords } from '../log/log-records.ts';
import { fieldsAt, SCALARS } from '../log/scalars.ts';
import { platformOfMavType } from '../log/vehicle-types.ts';
import { type Layout, layoutFinder } from './layouts.ts';
import { type TopicReader, topicReaders } from './topics.ts';

const FILE_HEADER_BYTES = 16;
const HEADER_BYTES = 3;
const ID_BYTES = 2;
/** Of the messages that are no data, these begin with a text that shows them to be sound. */
const TEXT_AT: Record<string, number> = { F: 0, I: 1, P: 1, M: 2, Q: 2, A: 3, L: 9, C: 11 };
const FIXED_BYTES: Record<string, number> = { S: 8, O: 2, R: 2, B: 40 };
/** The only incompatible flag so far. */
const DATA_APPENDED = 1;

interface Subscription {
  name: string;
  layout: Layout | undefined;
  read: TopicReader | undefined;
  clock: SteadyClock;
}

/** As in PX4's "ULog File Format". There are no checksums, so each message's size is checked against its type. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  const { sink, damage } = records;
  const readers = topicReaders(records);
  const definitions = new Map<string, string>();
  const layoutOf = layoutFinder(definitions);
  const subscriptions = new Map<number, Subscription>();
  let appendedAt: number[] = [];
  let latestS = 0;

  function subscribe(body: Uint8Array): void {
    const topic = textOf(body.subarray(3));
    const name = body[0] > 0 ? `${topic} ${body[0] + 1}` : topic;
    const subscription = { name, layout: layoutOf(topic), read: readers.get(topic), clock: new SteadyClock() };
    subscriptions.set(viewOf(body).getUint16(1, true), subscription);
  }

  function readData(view: DataView): void {
    const { name, layout, read, clock } = subscriptions.get(view.getUint16(0, true)) as Subscription;
    const fields = read && layout && fieldsAt(layout.fields, view, ID_BYTES);
    const hostS = fields ? (fields('timestamp_sample') || fields('timestamp')) / 1e6 : Number.NaN;
    if (!fields) sink.ignored(`PX4 ${name}`);
    else if (Number.isNaN(hostS) || !clock.accepts(hostS)) damage.skipped(view.byteLength);
    else {
      sink.read(`PX4 ${name}`);
      latestS = hostS;
      read(name, hostS, fields);
    }
  }

  /** A key such as `int32_t MAV_TYPE` after its length, and then the value. */
  function readKey(body: Uint8Array, isParameter: boolean): void {
    const [type, key = ''] = textOf(body.subarray(1, 1 + body[0])).split(' ');
    const [name, value] = ['vehicle_attitude', body.subarray(1 + body[0])];
    if (!isParameter && key === 'ver_hw') sink.device({ name, model: textOf(value) });
    if (!isParameter && key === 'ver_sw') sink.device({ name, firmware: `PX4 ${textOf(value).slice(0, 10)}` });
    if (!isParameter || value.length !== 4) return;
    const number = SCALARS[type === 'float' ? 'float32' : 'int32'].read(viewOf(value), 0);
    records.parameter(key, number, latestS);
    if (key === 'MAV_TYPE') sink.vehicle({ platform: platformOfMavType(number) });
  }

  const cursor = new ByteCursor(chunks);
  cursor.skip(FILE_HEADER_BYTES);
  let lostBytes = 0;
  while (cursor.has(HEADER_BYTES + ID_BYTES)) {
    const size = cursor.view.getUint16(cursor.at, true);
    const type = String.fromCharCode(cursor.bytes[cursor.at + 2]);
    while (appendedAt[0] <= cursor.position) appendedAt.shift();
    // A crash dump is appended wherever the log stopped, even inside a message.
    if (lostBytes === 0 && cursor.position + HEADER_BYTES + size > appendedAt[0]) {
      cursor.skip(appendedAt[0] - cursor.position);
      continue;
    }
    const isSound =
      type === 'D'
        ? fitsLayout(size, subscriptions.get(cursor.view.getUint16(cursor.at + HEADER_BYTES, true)), lostBytes > 0)
        : isSoundMessage(cursor, type, size, lostBytes > 0);
    if (!isSound) {
      cursor.at++;
      lostBytes++;
      continue;
    }
    if (lostBytes > 0) damage.skipped(lostBytes);
    lostBytes = 0;
    if (!cursor.has(HEADER_BYTES + size)) break;
    const body = cursor.take(HEADER_BYTES + size).subarray(HEADER_BYTES);
    if (type === 'D') readData(viewOf(body));
    else if (type === 'F') definitions.set(textOf(body).split(':')[0], textOf(body).replace(/^[^:]*:/, ''));
    else if (type === 'A') subscribe(body);
    else if (type === 'I' || type === 'P') readKey(body, type === 'P');
    else if (type === 'B' && cursor.position === FILE_HEADER_BYTES + HEADER_BYTES + size)
      appendedAt = readFlags(body, records.name);
  }
  if (lostBytes + cursor.left > 0) damage.cut(lostBytes + cursor.left);
}

/** Gives the places at which data was appended. The format forbids reading a log with a flag that is not known. */
function readFlags(body: Uint8Array, fileName: string): number[] {
  const incompatible = body.subarray(8, 16);
  if (incompatible.some((flags, index) => flags & ~(index === 0 ? DATA_APPENDED : 0))) {
    throw new UserError(
      `${fileName} sets an incompatible flag of a newer ULog format, so reading it could give wrong values. ` +
        'Update Azimuth Workstation, or convert the log with PX4’s ulog2csv.',
    );
  }
  if (!incompatible[0] || body.length < FIXED_BYTES.B) return [];
  return [16, 24, 32].map((at) => uint64At(viewOf(body), at)).filter(Boolean);
}

function fitsLayout(size: number, subscription: Subscription | undefined, isLost: boolean): boolean {
  const layout = subscription?.layout;
  if (!layout) return subscription !== undefined && size >= ID_BYTES && !isLost;
  return size - ID_BYTES >= layout.leastBytes && size - ID_BYTES <= layout.bytes;
}

function isSoundMessage(cursor: ByteCursor, type: string, size: number, isLost: boolean): boolean {
  if (type in FIXED_BYTES) return size === FIXED_BYTES[type] || (type === 'B' && !isLost);
  // A later version may add types, which a reader must pass over.
  if (!(type in TEXT_AT)) return !isLost && /[A-Z]/.test(type) && isFollowedByMessage(cursor, size);
  if (size <= TEXT_AT[type]) return false;
  if (!cursor.has(HEADER_BYTES + size)) return !isLost;
  const start = cursor.at + HEADER_BYTES + TEXT_AT[type];
  const text = cursor.bytes.subarray(start, start + Math.min(8, size - TEXT_AT[type]));
  const isText = text.every((byte) => byte >= 0x20 && byte < 0x7f);
  return isLost ? isText && isFollowedByMessage(cursor, size) : isText || isFollowedByMessage(cursor, size);
}

function isFollowedByMessage(cursor: ByteCursor, size: number): boolean {
  if (!cursor.has(2 * HEADER_BYTES + size)) return false;
  const type = String.fromCharCode(cursor.bytes[cursor.at + HEADER_BYTES + size + 2]);
  return type === 'D' || type in TEXT_AT || type in FIXED_BYTES;
}
