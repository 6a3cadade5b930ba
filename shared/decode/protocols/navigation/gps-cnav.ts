import { BitLayout, signed, unsigned } from '../bits/bit-layout.ts';
import { bitBuffer, readShort, writeBits } from '../bits/bits.ts';
import { crc24q } from '../bits/crc24q.ts';
import type { FrameFormat } from './frame-format.ts';
import { keplerEphemeris, SEMICIRCLE_RAD } from './kepler-message.ts';

const WORDS = 10;
/** With these zeros before it, a message of 300 bits ends on a whole byte. */
const PADDING_BITS = 4;
const HEADER_BITS = 38;
const PART_BITS = 238;
const MESSAGE_TYPES = [10, 11, 30];
const REFERENCE_AXIS_M = 26559710;
const REFERENCE_NODE_RATE_RADPS = -2.6e-9 * SEMICIRCLE_RAD;

const ANGLE = signed(33, 2 ** -32 * SEMICIRCLE_RAD);

/**
 * Message types 10, 11 and 30 after their headers (IS-GPS-200, tables 30-I and 30-III). Their reference times must
 * be equal, as issues of data are elsewhere. The health is that of L1, because L5 is flagged while it is on trial.
 */
const CNAV_LAYOUT = new BitLayout(
  {
    week: unsigned(13),
    health: unsigned(1),
    top: unsigned(11),
    toe: unsigned(11, 300),
    deltaA: signed(26, 2 ** -9),
    aDot: signed(25, 2 ** -21),
    deltaN: signed(17, 2 ** -44 * SEMICIRCLE_RAD),
    deltaNDot: signed(23, 2 ** -57 * SEMICIRCLE_RAD),
    m0: ANGLE,
    e: unsigned(33, 2 ** -34),
    perigee: ANGLE,
    node: ANGLE,
    i0: ANGLE,
    deltaNodeDot: signed(17, 2 ** -44 * SEMICIRCLE_RAD),
    iDot: signed(15, 2 ** -44 * SEMICIRCLE_RAD),
    cis: signed(16, 2 ** -30),
    cic: signed(16, 2 ** -30),
    crs: signed(24, 2 ** -8),
    crc: signed(24, 2 ** -8),
    cus: signed(21, 2 ** -30),
    cuc: signed(21, 2 ** -30),
    af0: signed(26, 2 ** -35),
    af1: signed(20, 2 ** -48),
    af2: signed(10, 2 ** -60),
    tgd: signed(13, 2 ** -35),
  },
  `week health 2 top 5 toe deltaA aDot deltaN deltaNDot m0 e perigee 5
   toe node i0 deltaNodeDot iDot cis cic crs crc cus cuc 7
   top 11 toe af0 af1 af2 tgd 136`,
);
/** The value of `tgd` that stands for none. */
const NO_GROUP_DELAY_S = -(2 ** -23);

const message = bitBuffer(PADDING_BITS + 32 * WORDS);

/** GPS L2C and L5. Their stronger coding often gives an ephemeris where L1 gives none. */
export const CNAV: FrameFormat = {
  name: 'CNAV',
  words: WORDS,
  partBits: MESSAGE_TYPES.map(() => PART_BITS),
  longestSpanS: 1800,
  unpack(words) {
    for (let w = 0; w < WORDS; w++) writeBits(message, PADDING_BITS + 32 * w, 32, words[w]);
    if (crc24q(message, 0, 38) !== 0) return null;
    const index = MESSAGE_TYPES.indexOf(readShort(message, PADDING_BITS + 14, 6));
    return { index, bytes: message, startBit: PADDING_BITS + HEADER_BITS };
  },
  decode(joined, { satellite }, now) {
    const fields = CNAV_LAYOUT.read(joined);
    if (!fields || !satellite) return null;
    const derived = {
      iod: fields.top,
      toc: fields.toe,
      tgd: fields.tgd === NO_GROUP_DELAY_S ? 0 : fields.tgd,
      sqrtA: Math.sqrt(REFERENCE_AXIS_M + fields.deltaA),
      nodeDot: REFERENCE_NODE_RATE_RADPS + fields.deltaNodeDot,
    };
    const ephemeris = keplerEphemeris(satellite, { ...fields, ...derived }, now);
    return ephemeris && { ...ephemeris, semiMajorAxisRateMps: fields.aDot, meanMotionRateRadps2: fields.deltaNDot };
  },
};
