import type { RecordSink } from '../../../model/sink.ts';
import { type ByteCursor, viewOf, withCursor } from '../log/byte-cursor.ts';
import { LogRecords } from '../log/log-records.ts';
import { MESSAGES } from './messages.ts';
import { Vehicle } from './vehicle.ts';

const STAMP_BYTES = 8;
const CHECKSUM_BYTES = 2;
const SIGNATURE_BYTES = 13;
const LONGEST_RECORD_BYTES = STAMP_BYTES + 10 + 255 + CHECKSUM_BYTES + SIGNATURE_BYTES;
const LONGEST_SILENCE_S = 86400;
const CONVINCING_RECORDS = 4;

interface Packet {
  /** With its stamp. */
  bytes: number;
  stampS: number;
  id: number;
  sender: number;
  payloadAt: number;
  payloadBytes: number;
}

/**
 * A ground station's telemetry log: before each packet, the Unix time in microseconds as a big-endian number. The packets
 * are of version 1 or 2, as in "Packet Serialization" of the MAVLink guide.
 */
export function readTlog(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  const vehicles = new Map<number, Vehicle>();
  // Version 2 drops the zeros at the end of a payload, and version 1 has no extensions.
  const payload = new Uint8Array(256);
  const payloadView = viewOf(payload);
  let firstSender: number | undefined;

  function readPacket(record: Uint8Array, packet: Packet): void {
    const message = MESSAGES.get(packet.id);
    if (!message) {
      sink.ignored(`MAVLink ${packet.id}`);
      return;
    }
    sink.read(`MAVLink ${message.name}`);
    const vehicle = vehicles.get(packet.sender) ?? new Vehicle(packet.sender >> 8, sink);
    vehicles.set(packet.sender, vehicle);
    vehicle.stampS = packet.stampS;
    if (!message.namesNoDevice) firstSender ??= packet.sender;
    const suffix = packet.sender === firstSender ? '' : ` from ${packet.sender >> 8}.${packet.sender & 0xff}`;
    payload.fill(0).set(record.subarray(packet.payloadAt, packet.payloadAt + packet.payloadBytes));
    const name = message.name + suffix;
    if (!vehicle.sent.has(name)) sink.vehicle?.({ id: vehicle.id, sources: [name, `${name} yaw`] });
    vehicle.sent.add(name);
    message.read(payloadView, name, vehicle, records);
  }

  withCursor(chunks, (cursor) => {
    let [lostBytes, lastStampS] = [0, Number.NaN];
    while (cursor.has(2 * LONGEST_RECORD_BYTES) || cursor.left > 0) {
      const packet = packetAt(cursor.view, cursor.at);
      if (!packet || !isSound(cursor, packet, lastStampS)) {
        cursor.at++;
        lostBytes++;
        continue;
      }
      if (lostBytes > 0) records.damage.skipped(lostBytes);
      [lostBytes, lastStampS] = [0, packet.stampS];
      readPacket(cursor.take(packet.bytes), packet);
    }
    if (lostBytes > 0) records.damage.cut(lostBytes);
  });
  for (const { leveller } of vehicles.values()) leveller.flush();
  records.finish();
}

/** The format has no mark of its own, so several records must follow one another near the start. */
export function isTlog(head: Uint8Array): boolean {
  const view = viewOf(head);
  for (let start = 0; start < 2 * LONGEST_RECORD_BYTES; start++) {
    const first = packetAt(view, start);
    let [at, count] = [start, 0];
    for (let packet = first; first && packet && isNear(packet, first.stampS); packet = packetAt(view, at)) {
      at += packet.bytes;
      if (++count === CONVINCING_RECORDS) return true;
    }
  }
  return false;
}

function packetAt(view: DataView, at: number): Packet | undefined {
  const start = at + STAMP_BYTES;
  if (start + 8 > view.byteLength || view.getUint8(at) !== 0) return undefined;
  const version = 0xff - view.getUint8(start);
  if (version !== 1 && version !== 2) return undefined;
  const payloadAt = STAMP_BYTES + (version === 1 ? 6 : 10);
  const payloadBytes = view.getUint8(start + 1);
  const signatureBytes = version === 2 && view.getUint8(start + 2) & 1 ? SIGNATURE_BYTES : 0;
  const bytes = payloadAt + payloadBytes + CHECKSUM_BYTES + signatureBytes;
  if (at + bytes > view.byteLength) return undefined;
  return {
    bytes,
    stampS: (view.getUint32(at) * 2 ** 32 + view.getUint32(at + 4)) / 1e6,
    id: version === 1 ? view.getUint8(start + 5) : view.getUint32(start + 7, true) & 0xffffff,
    sender: view.getUint16(start + (version === 1 ? 3 : 5)),
    payloadAt,
    payloadBytes,
  };
}

function isNear({ stampS }: Packet, otherS: number): boolean {
  return Math.abs(stampS - otherS) < LONGEST_SILENCE_S;
}

/** No checksum covers the stamp, nor can we check a message that we do not know: the neighbours must vouch for those. */
function isSound({ bytes, view, at, left }: ByteCursor, packet: Packet, lastStampS: number): boolean {
  const next = packetAt(view, at + packet.bytes);
  const leadsOn = next ? isNear(next, packet.stampS) : left - packet.bytes < LONGEST_RECORD_BYTES;
  const message = MESSAGES.get(packet.id);
  if (!message) return leadsOn;
  const end = at + packet.payloadAt + packet.payloadBytes;
  const crc = addToCrc(bytes.subarray(at + STAMP_BYTES + 1, end).reduce(addToCrc, 0xffff), message.crcExtra);
  return crc === view.getUint16(end, true) && (leadsOn || isNear(packet, lastStampS));
}

/** CRC-16/MCRF4XX. */
function addToCrc(crc: number, byte: number): number {
  let sum = crc ^ byte;
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0x8408 : sum >> 1;
  return sum;
}
