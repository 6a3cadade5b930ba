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
import type { GlonassEphemeris, KeplerEphemeris } from '../../gnss/ephemeris.ts';
import { addSeconds, DAY_S, gpsToUtcS, WEEK_S } from '../../gnss/time.ts';

// Each function gives the words of RXM-SFRBX for the frame that starts at `sentS`, counted on the system's own
// time scale from the start of GPS week 0. Frames that would hold the almanac are left empty.

const FRAME_S = 30;
/** The I/NAV word types of one subframe on E1-B. */
const INAV_SEQUENCE = [2, 4, 6, 7, 8, 0, 0, 0, 0, 0, 1, 3, 5, 0, 0];
/** The signal-in-space accuracy index for 3.12 m. */
const GALILEO_ACCURACY = 107;

/** The data bits of a frame, with a part of the message from `startBit` if it has one of that index. */
function frameWith<Name extends string>(
  format: FrameFormat,
  layout: BitLayout<Name>,
  fields: Partial<Record<Name, number>>,
  { index, startBit }: { index: number; startBit: number },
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

export function lnavWords(orbit: KeplerEphemeris, sentS: number): number[] {
  const index = (sentS % FRAME_S) / 6;
  const frame = frameWith(LNAV, LNAV_LAYOUT, keplerFields(orbit, Math.floor(sentS / WEEK_S)), { index, startBit: 48 });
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

export function inavWords(orbit: KeplerEphemeris, sentS: number): number[] {
  const type = INAV_SEQUENCE[(sentS % FRAME_S) / 2];
  const own = { number: Number(orbit.satellite.slice(1)), tow: sentS % WEEK_S, accuracy: GALILEO_ACCURACY };
  const fields = { ...keplerFields(orbit, Math.floor(sentS / WEEK_S)), ...own };
  const { INAV, INAV_LAYOUT, INAV_EVEN_BITS, INAV_ODD_BITS, INAV_ODD_START_BIT } = galileo;
  const word = frameWith(INAV, INAV_LAYOUT, fields, { index: type - 1, startBit: 6 });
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

export function d1Words(orbit: KeplerEphemeris, sentS: number): number[] {
  const place = { index: (sentS % FRAME_S) / 6, startBit: beidou.BEIDOU_HEADER_BITS };
  const frame = frameWith(beidou.D1, beidou.D1_LAYOUT, keplerFields(orbit, Math.floor(sentS / WEEK_S)), place);
  return beidouWords(frame, place.index + 1, sentS);
}

/** Subframe 1 only. */
export function d2Words(orbit: KeplerEphemeris, sentS: number): number[] {
  const page = (sentS % FRAME_S) / 3 + 1;
  const place = { index: page === 2 ? -1 : Math.max(page - 2, 0), startBit: beidou.BEIDOU_HEADER_BITS + 4 };
  const frame = frameWith(beidou.D2, beidou.D2_LAYOUT, keplerFields(orbit, Math.floor(sentS / WEEK_S)), place);
  writeBits(frame, beidou.BEIDOU_HEADER_BITS, 4, page);
  return beidouWords(frame, 1, sentS);
}

function beidouWords(frame: Uint8Array, subframe: number, sentS: number): number[] {
  writeBits(frame, 0, 11, beidou.BEIDOU_PREAMBLE);
  writeBits(frame, 15, 3, subframe);
  writeBits(frame, 18, 20, sentS % WEEK_S);
  const dataOf = (w: number): number => (w === 0 ? readUnsigned(frame, 0, 26) : readUnsigned(frame, 4 + 22 * w, 22));
  return Array.from({ length: 10 }, (_, w) => beidou.beidouWord(dataOf(w), w === 0));
}

export function glonassWords(orbit: GlonassEphemeris, sentS: number): number[] {
  const index = (sentS % FRAME_S) / 2;
  const fields = glonassFields(orbit, sentS - 2 * index);
  const text = frameWith(GLONASS_STRINGS, STRINGS_LAYOUT, fields, { index, startBit: 5 });
  writeBits(text, 1, 4, index + 1);
  const words = splitWords(text, 3, 32);
  const frameOfDay = Math.floor((fields.tkHours + fields.tkRest) / FRAME_S);
  const frameNumbers = ((Math.floor(frameOfDay / 5) + 1) << 16) | ((frameOfDay % 5) + 1);
  return [words[0], words[1], withHammingCode(Uint32Array.from(words)), frameNumbers];
}

const FOUR_YEARS_DAYS = 1461;

/** `week` is the GPS week of transmission. Angles and weeks wrap as they are written. */
function keplerFields(orbit: KeplerEphemeris, week: number): KeplerMessage {
  const { firstGpsWeek, lagS } = TIME_SCALES[orbit.satellite[0] as KeplerSystem];
  const toe = addSeconds(orbit.toe, -lagS).towS;
  return {
    week: week - firstGpsWeek,
    health: orbit.healthy ? 0 : 1,
    iod: orbit.issueOfData,
    toc: toe,
    toe,
    af0: orbit.clockBiasS,
    af1: orbit.clockDriftSps,
    af2: orbit.clockDriftRateSps2,
    tgd: orbit.groupDelayS,
    sqrtA: orbit.sqrtSemiMajorAxisSqrtM,
    e: orbit.eccentricity,
    i0: orbit.inclinationRad,
    iDot: orbit.inclinationRateRadps,
    node: orbit.ascendingNodeRad,
    nodeDot: orbit.ascendingNodeRateRadps,
    perigee: orbit.perigeeRad,
    m0: orbit.meanAnomalyRad,
    deltaN: orbit.meanMotionCorrectionRadps,
    cuc: orbit.cucRad,
    cus: orbit.cusRad,
    crc: orbit.crcM,
    crs: orbit.crsM,
    cic: orbit.cicRad,
    cis: orbit.cisRad,
  };
}

/** `frameS` is the start of the frame in GLONASS time, from any midnight. */
function glonassFields(orbit: GlonassEphemeris, frameS: number): GlonassMessage {
  const [x, y, z] = orbit.positionM;
  const [vx, vy, vz] = orbit.velocityMps;
  const [ax, ay, az] = orbit.lunisolarAccelerationMps2;
  const daysSince1996 = Math.floor((gpsToUtcS(orbit.toe) - glonassDateToUtcS(1, 1, 0)) / DAY_S);
  return {
    slot: Number(orbit.satellite.slice(1)),
    bn: orbit.healthy ? 0 : 1,
    ln: 0,
    tkHours: (frameS % DAY_S) - (frameS % 3600),
    tkRest: frameS % 3600,
    tb: (orbit.toe.towS + glonassAheadOfGpsS(orbit.toe)) % DAY_S,
    day: (daysSince1996 % FOUR_YEARS_DAYS) + 1,
    gamma: orbit.clockDriftSps,
    tau: -orbit.clockBiasS,
    ...{ x, y, z, vx, vy, vz, ax, ay, az },
  };
}
