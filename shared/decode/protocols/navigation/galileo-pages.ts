import { BitLayout, unsigned } from '../bits/bit-layout.ts';
import { bitBuffer, copyBits, readShort, writeBits } from '../bits/bits.ts';
import { crc24q } from '../bits/crc24q.ts';
import type { FrameFormat } from './frame-format.ts';
import { GALILEO_FIELDS, keplerEphemeris } from './kepler-message.ts';

const WORDS = 8;
const TYPE_BITS = 6;
const INAV_PART_BITS = 128 - TYPE_BITS;
const FNAV_PART_BITS = 214 - TYPE_BITS;
/** The issue of data ties the orbit and clock together, but not the I/NAV word with the health and week. */
const LONGEST_SPAN_S = 300;
/** A page's CRC covers this much of its even half, then the start of its odd half. */
export const INAV_EVEN_BITS = 114;
export const INAV_ODD_BITS = 82;
export const INAV_ODD_START_BIT = 128;

/** Word types 1 to 5, after their type (Galileo OS SIS ICD, section 4.3.5). */
export const INAV_LAYOUT = new BitLayout(
  { ...GALILEO_FIELDS, accuracy: unsigned(8), number: unsigned(6), tow: unsigned(20) },
  `iod toe m0 e sqrtA 2
   iod node i0 perigee iDot 2
   iod nodeDot deltaN cuc cus crc crs accuracy
   iod number cic cis toc af0 af1 af2 2
   51 tgd health week tow 23`,
);

/** Page types 1 to 4, after their type (section 4.2.4). */
const FNAV_LAYOUT = new BitLayout(
  { ...GALILEO_FIELDS, health: unsigned(2), invalid: unsigned(1) },
  `6 iod toc af0 af1 af2 49 tgd health week 20 invalid 26
   iod m0 nodeDot e sqrtA node iDot 32
   iod i0 perigee deltaN cuc cus crc crs toe 40
   iod cic cis 166`,
);

const page = bitBuffer(32 * WORDS);
/** What the CRC covers and the CRC itself, after as many zeros as make whole bytes. */
const checked = bitBuffer(32 * WORDS);

function load(words: Uint32Array): void {
  for (let w = 0; w < WORDS; w++) writeBits(page, 32 * w, 32, words[w]);
  checked[0] = 0;
}

/** On E1-B and E5b-I. */
export const INAV: FrameFormat = {
  name: 'I/NAV',
  words: WORDS,
  partBits: Array(5).fill(INAV_PART_BITS),
  longestSpanS: LONGEST_SPAN_S,
  unpack(words) {
    const isAlertPage = ((words[0] | words[4]) & 0x40000000) !== 0;
    if (isAlertPage) return { index: -1, bytes: page, startBit: 0 };
    load(words);
    copyBits(page, 0, checked, 4, INAV_EVEN_BITS);
    copyBits(page, INAV_ODD_START_BIT, checked, 4 + INAV_EVEN_BITS, INAV_ODD_BITS + 24);
    if (crc24q(checked, 0, 28) !== 0) return null;
    // The word's last 16 bits are in the odd half, after its two flags.
    copyBits(page, INAV_ODD_START_BIT + 2, page, INAV_EVEN_BITS, 16);
    return { index: readShort(page, 2, TYPE_BITS) - 1, bytes: page, startBit: 2 + TYPE_BITS };
  },
  decode(joined, { satellite }, now) {
    const message = INAV_LAYOUT.read(joined);
    if (!message || !satellite || message.number !== Number(satellite.slice(1))) return null;
    return keplerEphemeris(satellite, message, now);
  },
};

/** On E5a-I. */
export const FNAV: FrameFormat = {
  name: 'F/NAV',
  words: WORDS,
  partBits: Array(4).fill(FNAV_PART_BITS),
  longestSpanS: LONGEST_SPAN_S,
  unpack(words) {
    load(words);
    copyBits(page, 0, checked, 2, TYPE_BITS + FNAV_PART_BITS + 24);
    if (crc24q(checked, 0, 30) !== 0) return null;
    return { index: readShort(page, 0, TYPE_BITS) - 1, bytes: page, startBit: TYPE_BITS };
  },
  decode(joined, { satellite }, now) {
    const message = FNAV_LAYOUT.read(joined);
    if (!message || !satellite) return null;
    return keplerEphemeris(satellite, { ...message, health: message.health | message.invalid }, now);
  },
};
