import type { BitLayout } from '../../decode/protocols/bits/bit-layout.ts';
import { bitBuffer, copyBits, readUnsigned, writeBits } from '../../decode/protocols/bits/bits.ts';
import { crc24q } from '../../decode/protocols/bits/crc24q.ts';
import * as beidou from '../../decode/protocols/navigation/beidou-subframes.ts';
import { glonassAheadOfGpsS, glonassDateToUtcS } from '../../decode/protocols/navigation/broadcast-time.ts';
import { bitsBefore } from '../../decode/protocols/navigation/ephemeris-assembler.ts';
import type { FrameFormat } from '../../decode/protocols/navigation/frame-format.ts';
import * as galileo from '../../decode/protocols/navigation/galileo-pages.ts';
import type { GlonassMessage } from '../../decode/protocols/navigation/glonass-message.ts';
import { GLONASS_STRINGS, STRINGS_LAYOUT, withHammingCode } from '../../decode/protocols/navigation/glonass-strings.ts';
import { LNAV, LNAV_LAYOUT, LNAV_PREAMBLE, lnavParity } from '../../decode/protocols/navigation/gps-lnav.ts';
import {
  type KeplerMessage,
  type KeplerSystem,
  TIME_SCALES,
} from '../../decode/protocols/navigation/kepler-message.ts';
import type { GlonassEphemeris } from '../../gnss/ephemeris.ts';
import { isGeostationaryBeidou } from '../../gnss/kepler-orbit.ts';
import { DAY_S, gpsToUtcS, WEEK_S } from '../../gnss/time.ts';
import type { Broadcast, KeplerBroadcast } from './constellation.ts';

const FRAME_S = 30;
/** The I/NAV word types of one subframe on E1-B. */
const INAV_SEQUENCE = [2, 4, 6, 7, 8, 0, 0, 0, 0, 0, 1, 3, 5, 0, 0];
/** The signal-in-space accuracy index for 3.12 m. */
const GALILEO_ACCURACY = 107;

/**
 * The words of RXM-SFRBX for the frame that starts at `sentS`, counted on the system's own time scale from the start
 * of GPS week 0. Frames that would hold the almanac are left empty.
 */
export function navigationWords(orbit: Broadcast, sentS: number): number[] {
  if (orbit.kind === 'glonass') return glonassWords(orbit, sentS);
  if (orbit.satellite[0] === 'C') return beidouWords(orbit, sentS);
  return orbit.satellite[0] === 'E' ? inavWords(orbit, sentS) : lnavWords(orbit, sentS);
}

/** The data bits of a frame, with a part of the message from `startBit` if it has one of that index. */
function frameWith<Name extends string>(
  format: FrameFormat,
  layout: BitLayout<Name>,
  fields: Partial<Record<Name, number>>,
  index: number,
  startBit: number,
): Uint8Array {
  const frame = bitBuffer(256);
  if (format.partBits[index] === undefined) return frame;
  const joined = bitBuffer(layout.bits);
  layout.write(joined, fields);
  copyBits(joined, bitsBefore(format, index), frame, startBit, format.partBits[index]);
  return frame;
}

function splitWords(bytes: Uint8Array, count: number, bits: number): number[] {
  return Array.from({ length: count }, (_, w) => readUnsigned(bytes, w * bits, bits));
}

function lnavWords(orbit: KeplerBroadcast, sentS: number): number[] {
  const index = (sentS % FRAME_S) / 6;
  const frame = frameWith(LNAV, LNAV_LAYOUT, keplerFields(orbit, sentS), index, 48);
  writeBits(frame, 0, 8, LNAV_PREAMBLE);
  writeBits(frame, 24, 17, ((sentS + 6) % WEEK_S) / 6);
  writeBits(frame, 43, 3, index + 1);
  let parity = 0;
  return splitWords(frame, 10, 24).map((bits, w) => {
    let data = bits;
    // The last two data bits of words 2 and 10 are chosen to make the word end in two zeros.
    while ((w === 1 || w === 9) && (lnavParity(data, parity) & 3) !== 0) data++;
    const inversion = parity & 1 ? 0x3f : 0;
    parity = lnavParity(data, parity);
    return (data << 6) | (parity ^ inversion);
  });
}

function inavWords(orbit: KeplerBroadcast, sentS: number): number[] {
  const type = INAV_SEQUENCE[(sentS % FRAME_S) / 2];
  const own = { number: Number(orbit.satellite.slice(1)), tow: sentS % WEEK_S, accuracy: GALILEO_ACCURACY };
  const fields = { ...keplerFields(orbit, sentS), ...own };
  const { INAV, INAV_LAYOUT, INAV_EVEN_BITS, INAV_ODD_BITS, INAV_ODD_START_BIT } = galileo;
  const word = frameWith(INAV, INAV_LAYOUT, fields, type - 1, 6);
  writeBits(word, 0, 6, type);
  const page = bitBuffer(9 * 32);
  copyBits(word, 0, page, 2, 112);
  writeBits(page, INAV_ODD_START_BIT, 1, 1);
  copyBits(word, 112, page, INAV_ODD_START_BIT + 2, 16);
  const checked = bitBuffer(200);
  copyBits(page, 0, checked, 4, INAV_EVEN_BITS);
  copyBits(page, INAV_ODD_START_BIT, checked, 4 + INAV_EVEN_BITS, INAV_ODD_BITS);
  writeBits(page, INAV_ODD_START_BIT + INAV_ODD_BITS, 24, crc24q(checked, 0, 25));
  // Some firmware adds a ninth word, and RTKLIB 2.4.3 reads no page without it.
  return splitWords(page, 9, 32);
}

/** Of a geostationary satellite's D2, only subframe 1. */
function beidouWords(orbit: KeplerBroadcast, sentS: number): number[] {
  const { D1, D1_LAYOUT, D2, D2_LAYOUT, BEIDOU_HEADER_BITS } = beidou;
  const isD2 = isGeostationaryBeidou(orbit.satellite);
  const subframe = isD2 ? 1 : (sentS % FRAME_S) / 6 + 1;
  const page = (sentS % FRAME_S) / 3 + 1;
  const fields = keplerFields(orbit, sentS);
  const frame = isD2
    ? frameWith(D2, D2_LAYOUT, fields, page === 2 ? -1 : Math.max(page - 2, 0), BEIDOU_HEADER_BITS + 4)
    : frameWith(D1, D1_LAYOUT, fields, subframe - 1, BEIDOU_HEADER_BITS);
  if (isD2) writeBits(frame, BEIDOU_HEADER_BITS, 4, page);
  writeBits(frame, 0, 11, beidou.BEIDOU_PREAMBLE);
  writeBits(frame, 15, 3, subframe);
  writeBits(frame, 18, 20, sentS % WEEK_S);
  const dataOf = (w: number): number => (w === 0 ? readUnsigned(frame, 0, 26) : readUnsigned(frame, 4 + 22 * w, 22));
  return Array.from({ length: 10 }, (_, w) => beidou.beidouWord(dataOf(w), w === 0));
}

function glonassWords(orbit: GlonassEphemeris, sentS: number): number[] {
  const index = (sentS % FRAME_S) / 2;
  const fields = glonassFields(orbit, sentS - 2 * index);
  const text = frameWith(GLONASS_STRINGS, STRINGS_LAYOUT, fields, index, 5);
  writeBits(text, 1, 4, index + 1);
  const words = splitWords(text, 3, 32);
  const frameOfDay = Math.floor((sentS % DAY_S) / FRAME_S);
  const frameNumbers = ((Math.floor(frameOfDay / 5) + 1) << 16) | ((frameOfDay % 5) + 1);
  return [words[0], words[1], withHammingCode(Uint32Array.from(words)), frameNumbers];
}

const FOUR_YEARS_DAYS = 1461;

/** The week is that of transmission. Angles and weeks wrap as they are written. */
function keplerFields({ satellite, message }: KeplerBroadcast, sentS: number): KeplerMessage {
  return { ...message, week: Math.floor(sentS / WEEK_S) - TIME_SCALES[satellite[0] as KeplerSystem].firstGpsWeek };
}

/** `frameS` is the start of the frame in GLONASS time, from any midnight. Health and the Moon's pull are left at zero. */
function glonassFields(orbit: GlonassEphemeris, frameS: number): Partial<GlonassMessage> {
  const [x, y, z] = orbit.positionM;
  const [vx, vy, vz] = orbit.velocityMps;
  const daysSince1996 = Math.floor((gpsToUtcS(orbit.toe) - glonassDateToUtcS(1, 1, 0)) / DAY_S);
  return {
    slot: Number(orbit.satellite.slice(1)),
    tkHours: (frameS % DAY_S) - (frameS % 3600),
    tkRest: frameS % 3600,
    tb: (orbit.toe.towS + glonassAheadOfGpsS(orbit.toe)) % DAY_S,
    day: (daysSince1996 % FOUR_YEARS_DAYS) + 1,
    gamma: orbit.clockDriftSps,
    tau: -orbit.clockBiasS,
    ...{ x, y, z, vx, vy, vz },
  };
}
