import { BAD_CHECKSUM, INCOMPLETE, NOT_A_FRAME } from '../../protocols/framing/binary-protocol.ts';
import { MESSAGES } from './messages.ts';

// Versions 1 and 2, as in "Packet Serialization" of the MAVLink guide.
export const SYNC = { 1: 0xfe, 2: 0xfd };
const HEADER_BYTES = { 1: 6, 2: 10 };
const CHECKSUM_BYTES = 2;
const SIGNATURE_BYTES = 13;
const SIGNED = 1;
export const LONGEST_PACKET_BYTES = HEADER_BYTES[2] + 255 + CHECKSUM_BYTES + SIGNATURE_BYTES;

export interface Packet {
  version: 1 | 2;
  id: number;
  /** The system in the high byte, and the component in the low. */
  sender: number;
  payload: Uint8Array;
  /** From the sync byte to the end of any signature. */
  bytes: Uint8Array;
}

/** Unchecked. Undefined if none begins there, or if it is not all there. */
export function packetAt(all: Uint8Array, at: number): Packet | undefined {
  if (all[at] !== SYNC[1] && all[at] !== SYNC[2]) return undefined;
  const version = all[at] === SYNC[1] ? 1 : 2;
  const payloadEnd = at + HEADER_BYTES[version] + all[at + 1];
  const end = payloadEnd + CHECKSUM_BYTES + (version === 2 && all[at + 2] & SIGNED ? SIGNATURE_BYTES : 0);
  if (!(end <= all.length)) return undefined;
  const system = at + (version === 1 ? 3 : 5);
  return {
    version,
    id: version === 1 ? all[at + 5] : all[at + 7] | (all[at + 8] << 8) | (all[at + 9] << 16),
    sender: (all[system] << 8) | all[system + 1],
    payload: all.subarray(at + HEADER_BYTES[version], payloadEnd),
    bytes: all.subarray(at, end),
  };
}

/** The one extra byte that makes the checksum right, or −1. Of an unknown message, that is half the checksum's proof. */
export function crcExtraOf({ version, payload, bytes }: Packet): number {
  const end = HEADER_BYTES[version] + payload.length;
  const crc = bytes.subarray(1, end).reduce(addToCrc, 0xffff);
  const index = CRC_TABLE.indexOf((bytes[end] | (bytes[end + 1] << 8)) ^ (crc >> 8));
  return index < 0 ? -1 : index ^ (crc & 0xff);
}

export function measurePacket(bytes: Uint8Array, start: number): number {
  if (bytes[start] === SYNC[2] && bytes[start + 2] > SIGNED) return NOT_A_FRAME;
  const packet = packetAt(bytes, start);
  if (!packet) return INCOMPLETE;
  const [found, known] = [crcExtraOf(packet), MESSAGES.get(packet.id)?.crcExtra];
  if (known === undefined) return found < 0 ? NOT_A_FRAME : packet.bytes.length;
  return found === known ? packet.bytes.length : BAD_CHECKSUM;
}

export function encodePacket(packet: Omit<Packet, 'bytes'>, sequence: number, crcExtra: number): Uint8Array {
  const { version, id, sender, payload } = packet;
  const from = [sequence & 0xff, sender >> 8, sender & 0xff];
  const body = [payload.length, ...(version === 1 ? [...from, id] : [0, 0, ...from, id, 0, 0]), ...payload];
  const crc = [...body, crcExtra].reduce(addToCrc, 0xffff);
  return Uint8Array.of(SYNC[version], ...body, crc & 0xff, crc >> 8);
}

/** CRC-16/MCRF4XX. */
const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let sum = byte;
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0x8408 : sum >> 1;
  return sum;
});

function addToCrc(crc: number, byte: number): number {
  return (crc >> 8) ^ CRC_TABLE[(crc ^ byte) & 0xff];
}
