import { BitLayout } from '../bits/bit-layout.ts';
import { bitBuffer, readShort, writeBits } from '../bits/bits.ts';
import type { FrameFormat } from './frame-format.ts';
import { BEIDOU_FIELDS, type KeplerMessage, keplerEphemeris } from './kepler-message.ts';

export const BEIDOU_PREAMBLE = 0x712;
/** The preamble, four reserved bits, the subframe's number and the second of the week. */
export const BEIDOU_HEADER_BITS = 38;
const WORDS = 10;
const D1_PART_BITS = 186;
const D1_SUBFRAME_S = 6;
const D2_PAGE_S = 3;
const D2_PAGES = [1, 3, 4, 5, 6, 7, 8, 9, 10];
/** A frame lasts half of this; the rest allows for a receiver that reports its time seldom. */
const LONGEST_SPAN_S = 60;

/** Subframes 1 to 3 after their headers, without parity (BeiDou B1I ICD, section 5.2.3). */
export const D1_LAYOUT = new BitLayout(
  BEIDOU_FIELDS,
  `health 9 week toc tgd 74 af2 af0 af1 iod
   deltaN cuc m0 e cus crc crs sqrtA
   toe i0 cic nodeDot cis iDot node perigee 1`,
);

/** Pages 1 and 3 to 10 of subframe 1, after their numbers. Fields run on from page to page (section 5.3.2). */
export const D2_LAYOUT = new BitLayout(
  BEIDOU_FIELDS,
  `health 9 week toc tgd
   38 af0 af1 af2 iod deltaN cuc m0 cus e sqrtA cic cis toe i0 crc crs nodeDot node perigee iDot`,
);

function bchParity(data: number): number {
  let remainder = data << 4;
  for (let bit = 14; bit >= 4; bit--) remainder ^= (remainder >> bit) * (0b10011 << (bit - 4));
  return remainder;
}

/** A word with its BCH(15,11) parity, not interleaved. The first has 26 data bits and the others 22. */
export function beidouWord(data: number, isFirst: boolean): number {
  const low = bchParity(data & 0x7ff);
  return isFirst ? (data << 4) | low : (data << 8) | (bchParity(data >> 11) << 4) | low;
}

const subframe = bitBuffer(26 + 22 * (WORDS - 1));
const subframeNumber = (): number => readShort(subframe, 15, 3);
const secondOfWeek = (): number => readShort(subframe, 18, 20);

/** Whether the first `count` words pass their checks. Their data is left in `subframe`. */
function load(words: Uint32Array, count: number): boolean {
  for (let w = 0; w < count; w++) {
    const word = words[w] & 0x3fffffff;
    const data = word >> (w === 0 ? 4 : 8);
    if (beidouWord(data, w === 0) !== word) return false;
    writeBits(subframe, w === 0 ? 0 : 4 + 22 * w, w === 0 ? 26 : 22, data);
  }
  return readShort(subframe, 0, 11) === BEIDOU_PREAMBLE;
}

function decoderOf(layout: BitLayout<keyof KeplerMessage>): FrameFormat['decode'] {
  return (joined, { satellite }, now) => {
    const message = layout.read(joined);
    return message && satellite && message.toe === message.toc ? keplerEphemeris(satellite, message, now) : null;
  };
}

/** From the satellites in medium and inclined orbits. */
export const D1: FrameFormat = {
  name: 'D1',
  words: WORDS,
  partBits: [D1_PART_BITS, D1_PART_BITS, D1_PART_BITS],
  longestSpanS: LONGEST_SPAN_S,
  unpack(words) {
    if (!load(words, WORDS)) return null;
    const index = subframeNumber() - 1;
    return { index, bytes: subframe, startBit: BEIDOU_HEADER_BITS, frame: secondOfWeek() - index * D1_SUBFRAME_S };
  },
  decode: decoderOf(D1_LAYOUT),
};

/** From the geostationary satellites. */
export const D2: FrameFormat = {
  name: 'D2',
  words: WORDS,
  partBits: [50, 66, 64, 64, 64, 64, 66, 64, 19],
  longestSpanS: LONGEST_SPAN_S,
  unpack(words) {
    // The last five words of subframe 1 are reserved.
    if (!load(words, 5)) return null;
    const page = readShort(subframe, BEIDOU_HEADER_BITS, 4);
    const index = subframeNumber() === 1 ? D2_PAGES.indexOf(page) : -1;
    const frame = secondOfWeek() - (page - 1) * D2_PAGE_S;
    return { index, bytes: subframe, startBit: BEIDOU_HEADER_BITS + 4, frame };
  },
  decode: decoderOf(D2_LAYOUT),
};
