import { BAD_CHECKSUM, type BinaryProtocol, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { viewOf } from '../framing/field-layout.ts';
import { UBX_MESSAGES } from './layouts.ts';
import { UbxReader } from './reader.ts';

const SYNC = [0xb5, 0x62];
const HEADER_BYTES = 6;
const CHECKSUM_BYTES = 2;
const KNOWN_CLASSES = new Set([1, 2, 3, 4, 5, 6, 8, 9, 0x0a, 0x0b, 0x0c, 0x0d, 0x10, 0x13, 0x21, 0x27, 0x28, 0x29]);
const LONGEST_PAYLOAD_BYTES = 4200;
const TWO_LANES = 0x00ff00ff;

/** Frames follow each other in one chunk, and a view is slow to make. */
let viewed: { bytes: Uint8Array; view: DataView } | undefined;

/** The two 8-bit Fletcher sums, low byte first. */
function checksum(bytes: Uint8Array, start: number, end: number): number {
  if (viewed?.bytes !== bytes) viewed = { bytes, view: viewOf(bytes) };
  const { view } = viewed;
  // Raw measurements are summed twice over, so each byte of a word has sums of its own, two to a number.
  let evenA = 0;
  let evenB = 0;
  let oddA = 0;
  let oddB = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const word = view.getInt32(i, true);
    evenA = (evenA + (word & TWO_LANES)) & TWO_LANES;
    oddA = (oddA + ((word >> 8) & TWO_LANES)) & TWO_LANES;
    evenB = (evenB + evenA) & TWO_LANES;
    oddB = (oddB + oddA) & TWO_LANES;
  }
  let a = (evenA + oddA + (evenA >> 16) + (oddA >> 16)) & 0xff;
  let b = (4 * (evenB + oddB + (evenB >> 16) + (oddB >> 16)) - oddA - 2 * (evenA >> 16) - 3 * (oddA >> 16)) & 0xff;
  for (; i < end; i++) {
    a = (a + bytes[i]) | 0;
    b = (b + a) | 0;
  }
  return (a & 0xff) | ((b & 0xff) << 8);
}

function measure(bytes: Uint8Array, start: number, end: number): number {
  if (end - start >= 2 && bytes[start + 1] !== SYNC[1]) return NOT_A_FRAME;
  if (end - start < HEADER_BYTES) return INCOMPLETE;
  const payloadBytes = bytes[start + 4] | (bytes[start + 5] << 8);
  const limitBytes = UBX_MESSAGES.get((bytes[start + 2] << 8) | bytes[start + 3])?.mostBytes ?? LONGEST_PAYLOAD_BYTES;
  if (!KNOWN_CLASSES.has(bytes[start + 2]) || payloadBytes > limitBytes) return NOT_A_FRAME;
  const sumAt = start + HEADER_BYTES + payloadBytes;
  if (sumAt + CHECKSUM_BYTES > end) return INCOMPLETE;
  const good = checksum(bytes, start + SYNC.length, sumAt) === (bytes[sumAt] | (bytes[sumAt + 1] << 8));
  return good ? sumAt + CHECKSUM_BYTES - start : BAD_CHECKSUM;
}

export const UBX: BinaryProtocol = {
  name: 'UBX',
  syncBytes: [SYNC[0]],
  measure,
  createReader: (sink, receivers, label) => new UbxReader(sink, receivers, label),
};

export function ubxFrame(classId: number, messageId: number, payload: Uint8Array): Uint8Array {
  const frame = new Uint8Array(HEADER_BYTES + payload.length + CHECKSUM_BYTES);
  frame.set([...SYNC, classId, messageId, payload.length & 0xff, payload.length >> 8]);
  frame.set(payload, HEADER_BYTES);
  const sum = checksum(frame, SYNC.length, frame.length - CHECKSUM_BYTES);
  frame.set([sum & 0xff, sum >> 8], frame.length - CHECKSUM_BYTES);
  return frame;
}
