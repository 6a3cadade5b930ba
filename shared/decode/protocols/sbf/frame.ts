import { BAD_CHECKSUM, type BinaryProtocol, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { sbfReader } from './reader.ts';

const SYNC = [0x24, 0x40];
const HEADER_BYTES = 8;
const CHECKED_FROM = 4;
/** Blocks are numbered from 4000 to 5999. A false header holds up what follows, so its length is bounded too. */
const [FIRST_BLOCK, LAST_BLOCK] = [4000, 5999];
const LONGEST_BLOCK_BYTES = 8192;
const CCITT_POLYNOMIAL = 0x1021;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 8;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder & 0x8000 ? CCITT_POLYNOMIAL : 0);
  return remainder;
});

function measure(bytes: Uint8Array, start: number, end: number): number {
  if (end - start >= 2 && bytes[start + 1] !== SYNC[1]) return NOT_A_FRAME;
  if (end - start < HEADER_BYTES) return INCOMPLETE;
  const [stated, id, length] = [2, 4, 6].map((at) => bytes[start + at] | (bytes[start + at + 1] << 8));
  if ((id & 0x1fff) < FIRST_BLOCK || (id & 0x1fff) > LAST_BLOCK) return NOT_A_FRAME;
  if (length % 4 !== 0 || length <= HEADER_BYTES || length > LONGEST_BLOCK_BYTES) return NOT_A_FRAME;
  if (end - start < length) return INCOMPLETE;
  let crc = 0;
  for (let i = start + CHECKED_FROM; i < start + length; i++)
    crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[i]];
  return crc === stated ? length : BAD_CHECKSUM;
}

/** Septentrio Binary Format: `$@`, a CRC, the block's id and its length, which is a multiple of four. */
export const SBF: BinaryProtocol = { name: 'SBF', syncBytes: [SYNC[0]], measure, createReader: sbfReader };
