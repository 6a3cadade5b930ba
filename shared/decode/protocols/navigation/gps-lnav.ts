import { BitLayout } from '../bits/bit-layout.ts';
import { bitBuffer, parityOf, readShort, writeBits } from '../bits/bits.ts';
import type { FrameFormat, Part } from './frame-format.ts';
import { GPS_FIELDS, keplerEphemeris } from './kepler-message.ts';

export const LNAV_PREAMBLE = 0x8b;
const WORDS = 10;
const HEADER_BITS = 48;
const PART_BITS = 192;

/** Words 3 to 10 of subframes 1 to 3, without parity (IS-GPS-200, figure 20-1). */
export const LNAV_LAYOUT = new BitLayout(
  GPS_FIELDS,
  `week 6 health 90 tgd iod toc af2 af1 af0 2
   iod crs deltaN m0 cuc e cus sqrtA toe 8
   cic node cis i0 crc perigee nodeDot iod iDot 2`,
);

/** The data bits that each parity bit sums, and how far from the end of the previous word its last term is. */
const PARITY_SUMS = [
  { previousBit: 1, bits: [1, 2, 3, 5, 6, 10, 11, 12, 13, 14, 17, 18, 20, 23] },
  { previousBit: 0, bits: [2, 3, 4, 6, 7, 11, 12, 13, 14, 15, 18, 19, 21, 24] },
  { previousBit: 1, bits: [1, 3, 4, 5, 7, 8, 12, 13, 14, 15, 16, 19, 20, 22] },
  { previousBit: 0, bits: [2, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 20, 21, 23] },
  { previousBit: 0, bits: [1, 3, 5, 6, 7, 9, 10, 14, 15, 16, 17, 18, 21, 22, 24] },
  { previousBit: 1, bits: [3, 5, 6, 8, 9, 10, 11, 13, 15, 19, 22, 23, 24] },
];
const PARITY_MASKS = PARITY_SUMS.map(({ previousBit, bits }) =>
  bits.reduce((mask, bit) => mask | (1 << (24 - bit)), 1 << (24 + previousBit)),
);

/** The six parity bits of a word's 24 data bits, as transmitted (IS-GPS-200, table 20-XIV). */
export function lnavParity(data: number, previousParity: number): number {
  const terms = ((previousParity & 3) << 24) | data;
  let parity = 0;
  for (const mask of PARITY_MASKS) parity = (parity << 1) | parityOf(terms & mask);
  return parity;
}

const subframe = bitBuffer(WORDS * 24);

function findPart(): Part | null {
  if (readShort(subframe, 0, 8) !== LNAV_PREAMBLE) return null;
  return { index: readShort(subframe, 43, 3) - 1, bytes: subframe, startBit: HEADER_BITS };
}

/** GPS and QZSS L1 C/A. */
export const LNAV: FrameFormat = {
  name: 'LNAV',
  words: WORDS,
  partBits: [PART_BITS, PART_BITS, PART_BITS],
  longestSpanS: 1800,
  unpack(words) {
    let parity = 0;
    for (let w = 0; w < WORDS; w++) {
      const data = (words[w] >>> 6) & 0xffffff;
      // A word that follows a 1 is sent inverted. Receivers put it right, u-blox with its parity bits too.
      const sentInverted = (parity & 1) === 1;
      parity = lnavParity(data, parity);
      const difference = (words[w] & 0x3f) ^ parity;
      if (difference !== 0 && !(sentInverted && difference === 0x3f)) return null;
      writeBits(subframe, 24 * w, 24, data);
    }
    return findPart();
  },
  decode(joined, { satellite }, now) {
    const message = LNAV_LAYOUT.read(joined);
    return message && satellite ? keplerEphemeris(satellite, message, now) : null;
  },
};

/** As in RXM-SFRB, where the receiver has checked the parity and removed it. */
export const LNAV_WITHOUT_PARITY: FrameFormat = {
  ...LNAV,
  unpack(words) {
    for (let w = 0; w < WORDS; w++) writeBits(subframe, 24 * w, 24, words[w]);
    return findPart();
  },
};
