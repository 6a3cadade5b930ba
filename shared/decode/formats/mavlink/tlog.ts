import { ByteCursor, viewOf } from '../log/byte-cursor.ts';
import type { LogRecords } from '../log/log-records.ts';
import { MESSAGES } from './messages.ts';
import { crcExtraOf, LONGEST_PACKET_BYTES, type Packet, packetAt } from './packet.ts';
import { telemetryReader } from './telemetry.ts';

const STAMP_BYTES = 8;
const LONGEST_RECORD_BYTES = STAMP_BYTES + LONGEST_PACKET_BYTES;
const LONGEST_SILENCE_S = 86400;
const CONVINCING_RECORDS = 4;
const SEARCHED_BYTES = (2 + CONVINCING_RECORDS) * LONGEST_RECORD_BYTES;

interface StampedPacket {
  packet: Packet;
  stampS: number;
  /** With its stamp. */
  length: number;
}

/** A ground station's telemetry log: before each packet, the Unix time in microseconds as a big-endian number. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  const readPacket = telemetryReader(records);
  const cursor = new ByteCursor(chunks);
  let [lostBytes, lastStampS] = [0, Number.NaN];
  while (cursor.has(2 * LONGEST_RECORD_BYTES) || cursor.left > 0) {
    const record = recordAt(cursor, cursor.at);
    if (!record || !isSound(cursor, record, lastStampS)) {
      cursor.at++;
      lostBytes++;
      continue;
    }
    if (lostBytes > 0) records.damage.skipped(lostBytes);
    [lostBytes, lastStampS] = [0, record.stampS];
    readPacket(record.packet, record.stampS);
    cursor.at += record.length;
  }
  if (lostBytes > 0) records.damage.cut(lostBytes);
}

/** The format has no mark of its own, so several records must follow one another near the start. */
export function isLog(text: string): boolean {
  const bytes = Uint8Array.from(text.slice(0, SEARCHED_BYTES), (character) => character.charCodeAt(0));
  const head = { bytes, view: viewOf(bytes) };
  for (let start = 0; start < 2 * LONGEST_RECORD_BYTES; start++) {
    const first = recordAt(head, start);
    let [at, count] = [start, 0];
    for (let record = first; first && record && isNear(record, first.stampS); record = recordAt(head, at)) {
      at += record.length;
      if (++count === CONVINCING_RECORDS) return true;
    }
  }
  return false;
}

function recordAt({ bytes, view }: Pick<ByteCursor, 'bytes' | 'view'>, at: number): StampedPacket | undefined {
  const packet = bytes[at] === 0 ? packetAt(bytes, at + STAMP_BYTES) : undefined;
  if (!packet) return undefined;
  const stampS = (view.getUint32(at) * 2 ** 32 + view.getUint32(at + 4)) / 1e6;
  return { packet, stampS, length: STAMP_BYTES + packet.bytes.length };
}

function isNear({ stampS }: StampedPacket, otherS: number): boolean {
  return Math.abs(stampS - otherS) < LONGEST_SILENCE_S;
}

/** No checksum covers the stamp, nor can we check a message that we do not know: the neighbours must vouch for those. */
function isSound(cursor: ByteCursor, record: StampedPacket, lastStampS: number): boolean {
  const next = recordAt(cursor, cursor.at + record.length);
  const leadsOn = next ? isNear(next, record.stampS) : cursor.left - record.length < LONGEST_RECORD_BYTES;
  const message = MESSAGES.get(record.packet.id);
  if (!message) return leadsOn;
  return crcExtraOf(record.packet) === message.crcExtra && (leadsOn || isNear(record, lastStampS));
}
