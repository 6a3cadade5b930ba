import { BitLayout } from '../bits/bit-layout.ts';
import { bitBuffer, parityOf, readShort, writeBits } from '../bits/bits.ts';
import type { FrameFormat } from './frame-format.ts';
import { GLONASS_FIELDS, glonassEphemeris } from './glonass-message.ts';

const DATA_BITS = 77;
/** An idle bit and the string's number. */
const HEADER_BITS = 5;
/** The last of a string's 85 bits is this far from the end of its third word. */
const PADDING_BITS = 11;

/** Strings 1 to 4, after their numbers (GLONASS ICD 5.1, table 4.6). */
export const STRINGS_LAYOUT = new BitLayout(
  GLONASS_FIELDS,
  `4 tkHours tkRest vx ax x
   bn 3 tb 5 vy ay y
   1 gamma 3 ln vz az z
   tau 32 day slot 2`,
);

/** For each of seven check bits, the data bits of three words that it sums (section 4.7). */
const HAMMING_MASKS = Array.from({ length: 7 }, (_, check) => {
  const masks = new Int32Array(3);
  let position = 2;
  for (let bit = DATA_BITS - 1; bit >= 0; bit--) {
    // As in every Hamming code, the positions that are powers of two belong to the check bits.
    do position++;
    while ((position & (position - 1)) === 0);
    masks[bit >> 5] |= ((position >> check) & 1) << (31 - (bit & 31));
  }
  return masks;
});

/** The third word of a string, with the eight check bits that its data calls for. */
export function withHammingCode(words: Uint32Array): number {
  const last = words[2] & (-1 << (PADDING_BITS + 8));
  let code = 0;
  HAMMING_MASKS.forEach((masks, check) => {
    code |= parityOf((words[0] & masks[0]) ^ (words[1] & masks[1]) ^ (last & masks[2])) << check;
  });
  code |= parityOf(words[0] ^ words[1] ^ last ^ code) << 7;
  return last | (code << PADDING_BITS);
}

const text = bitBuffer(96);

/** On L1OF and L2OF. */
export const GLONASS_STRINGS: FrameFormat = {
  name: 'GLONASS',
  words: 4,
  partBits: Array(4).fill(DATA_BITS - HEADER_BITS),
  // Strings of different frames are at least 24 s apart.
  longestSpanS: 20,
  unpack(words) {
    if ((withHammingCode(words) ^ words[2]) >>> PADDING_BITS !== 0) return null;
    for (let w = 0; w < 3; w++) writeBits(text, 32 * w, 32, words[w]);
    // In the fourth word the receiver numbers the superframe and the frame.
    return { index: readShort(text, 1, 4) - 1, bytes: text, startBit: HEADER_BITS, frame: words[3] };
  },
  decode(joined, { satellite, glonassChannel }, now) {
    const message = STRINGS_LAYOUT.read(joined);
    const ephemeris = message && glonassEphemeris(message, glonassChannel, now);
    return !satellite || satellite === ephemeris?.satellite ? ephemeris : null;
  },
};
