import { type BinaryProtocol, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { textOf } from '../framing/field-layout.ts';
import { CRC_DIGITS } from './log.ts';
import { novatelReader } from './reader.ts';

const [CR, LF, HASH, DOLLAR, PERCENT, STAR, SEMICOLON, LESS_THAN] = new TextEncoder().encode('\r\n#$%*;<');
const LONGEST_HEADER_BYTES = 120;
/** RANGE, with every signal in the sky. */
const LONGEST_LOG_BYTES = 32_768;
const HEADER = /^(#[A-Z]\w{2,}(,[\w.]*){9}|%[A-Z]\w{2,},\d+,[\d.]+)$/;
const ABBREVIATED_HEADER = /^<[A-Z]\w{2,}(( [\w.]+){9}| \d+ [\d.]+) ?$/;

const IN_HEADER = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w,. ]/.test(String.fromCharCode(byte))));
const endsLog = (byte: number): boolean => byte < 0x20 || byte > 0x7e || byte === HASH || byte === DOLLAR;

/** A damaged log is taken whole as well, and counted by the reader: as plain text it would pass for a heading. */
function measure(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number {
  let at = start + 1;
  if (at < end && (bytes[at] < 0x41 || bytes[at] > 0x5a)) return NOT_A_FRAME;
  while (at < end && IN_HEADER[bytes[at]] && at - start < LONGEST_HEADER_BYTES) at++;
  if (at === end) return INCOMPLETE;
  const header = textOf(bytes.subarray(start, at));
  if (bytes[start] === LESS_THAN)
    return ABBREVIATED_HEADER.test(header) ? measureBodyLine(bytes, start, at, end) : NOT_A_FRAME;
  if (bytes[at] !== SEMICOLON || !HEADER.test(header)) return NOT_A_FRAME;
  let last = start + LONGEST_LOG_BYTES;
  for (; at < end && at < last && !endsLog(bytes[at]); at++) {
    if (bytes[at] === STAR) last = Math.min(last, at + 1 + CRC_DIGITS);
  }
  return at === end && at < last && !atEnd ? INCOMPLETE : at - start;
}

/** The abbreviated form has its values on a second line and no CRC, so only its line end shows that it is whole. */
function measureBodyLine(bytes: Uint8Array, start: number, headerEnd: number, end: number): number {
  let at = headerEnd;
  while (at < end && at - headerEnd < 3 && (bytes[at] === CR || bytes[at] === LF)) at++;
  if (at === end) return INCOMPLETE;
  if (at === headerEnd || bytes[at] !== LESS_THAN) return NOT_A_FRAME;
  while (at < end && at - start < LONGEST_LOG_BYTES && !endsLog(bytes[at])) at++;
  if (at === end) return INCOMPLETE;
  return bytes[at] === CR || bytes[at] === LF ? at - start : NOT_A_FRAME;
}

/** The ASCII logs of NovAtel and Unicore: `#` with a long header, `%` with a short one, and `<` abbreviated. */
export const NOVATEL: BinaryProtocol = {
  name: 'NovAtel',
  syncBytes: [HASH, PERCENT, LESS_THAN],
  isText: true,
  measure,
  createReader: novatelReader,
};
