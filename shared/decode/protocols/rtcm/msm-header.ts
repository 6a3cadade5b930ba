import { BEIDOU_LAG_S } from '../../../gnss/ephemeris.ts';
import type { GnssSystem } from '../../../gnss/observation.ts';
import { DAY_S, WEEK_S } from '../../../gnss/time.ts';
import { readShort, readUnsigned } from '../bits/bits.ts';
import { BODY_START_BIT, reaches } from './rtcm-frame.ts';

export const MASKS_START_BIT = BODY_START_BIT + 61;
export const CELL_MASK_START_BIT = MASKS_START_BIT + 64 + 32;

/** In the order of their message numbers, 107x to 113x. SBAS and NavIC are not used, but can end an epoch. */
const SYSTEMS = ['G', 'R', 'E', null, 'J', 'C', null] as const;
const TIME_FIELD_RANGE_MS = 2 ** 30;
const UNKNOWN_DAY = 7;

/** The start of a multiple signal message. */
export interface MsmHeader {
  number: number;
  system: GnssSystem | null;
  /** 1 to 7. */
  level: number;
  station: number;
  /** Into the week of GPS time. For GLONASS, into the week of its own time, or into the day if `dayKnown` is false. */
  timeS: number;
  dayKnown: boolean;
  /** More messages of this epoch follow. */
  continued: boolean;
}

export function isMsm(number: number): boolean {
  return number > 1070 && number < 1140 && number % 10 >= 1 && number % 10 <= 7;
}

/** Null if the message is too short or its time is impossible. */
export function readMsmHeader(frame: Uint8Array, number: number): MsmHeader | null {
  if (!reaches(frame, CELL_MASK_START_BIT)) return null;
  const system = SYSTEMS[Math.floor((number - 1070) / 10)];
  const field = readUnsigned(frame, BODY_START_BIT + 12, 30);
  const timeS = system === 'R' ? glonassTimeS(field) : timeOfWeekS(field, system === 'C' ? BEIDOU_LAG_S : 0);
  if (Number.isNaN(timeS)) return null;
  return {
    number,
    system,
    level: number % 10,
    station: readShort(frame, BODY_START_BIT, 12),
    timeS,
    dayKnown: system !== 'R' || field >> 27 !== UNKNOWN_DAY,
    continued: readShort(frame, BODY_START_BIT + 42, 1) === 1,
  };
}

function timeOfWeekS(fieldMs: number, lagS: number): number {
  // Some receivers subtract BeiDou's lag from the GPS time of week, and send the negative result as it comes.
  if (fieldMs >= TIME_FIELD_RANGE_MS - 1000 * lagS) return (fieldMs - TIME_FIELD_RANGE_MS + 1000 * lagS) / 1000;
  return fieldMs <= 1000 * WEEK_S ? (fieldMs + 1000 * lagS) / 1000 : Number.NaN;
}

function glonassTimeS(field: number): number {
  const timeOfDayS = (field & (2 ** 27 - 1)) / 1000;
  return timeOfDayS <= DAY_S + 1 ? ((field >> 27) % UNKNOWN_DAY) * DAY_S + timeOfDayS : Number.NaN;
}

const MOST_CELLS = 64;

/** The widths of the fields that MSM6 and MSM7 extend, and the value of their last bits. */
const STANDARD = {
  codeBits: 15,
  codeMs: 2 ** -24,
  phaseBits: 22,
  phaseMs: 2 ** -29,
  lockBits: 4,
  cn0Bits: 6,
  cn0Db: 1,
};
const EXTENDED = {
  codeBits: 20,
  codeMs: 2 ** -29,
  phaseBits: 24,
  phaseMs: 2 ** -31,
  lockBits: 10,
  cn0Bits: 10,
  cn0Db: 2 ** -4,
};

/** Where each field starts in an MSM4 to MSM7. A field is given for all satellites, or all cells, before the next. */
export interface MsmLayout {
  resolution: typeof STANDARD;
  /** MSM5 and MSM7 have range rates and GLONASS channels. */
  hasRates: boolean;
  /** Numbered from 1. */
  satellites: number[];
  signals: number[];
  wholeMsAt: number;
  channelAt: number;
  roughMsAt: number;
  roughRateAt: number;
  codeAt: number;
  phaseAt: number;
  lockAt: number;
  halfCycleAt: number;
  cn0At: number;
  rateAt: number;
}

/** Null if the masks ask for more than the message holds. */
export function msmLayout(frame: Uint8Array, level: number): MsmLayout | null {
  const satellites = setBits(frame, MASKS_START_BIT, 64);
  const signals = setBits(frame, MASKS_START_BIT + 64, 32);
  const maskBits = satellites.length * signals.length;
  const wholeMsAt = CELL_MASK_START_BIT + maskBits;
  if (maskBits > MOST_CELLS || !reaches(frame, wholeMsAt)) return null;
  const cells = setBits(frame, CELL_MASK_START_BIT, maskBits).length;
  const resolution = level >= 6 ? EXTENDED : STANDARD;
  const hasRates = level % 2 === 1;
  const channelAt = wholeMsAt + 8 * satellites.length;
  const roughMsAt = channelAt + (hasRates ? 4 * satellites.length : 0);
  const roughRateAt = roughMsAt + 10 * satellites.length;
  const codeAt = roughRateAt + (hasRates ? 14 * satellites.length : 0);
  const phaseAt = codeAt + resolution.codeBits * cells;
  const lockAt = phaseAt + resolution.phaseBits * cells;
  const halfCycleAt = lockAt + resolution.lockBits * cells;
  const cn0At = halfCycleAt + cells;
  const rateAt = cn0At + resolution.cn0Bits * cells;
  if (!reaches(frame, rateAt + (hasRates ? 15 * cells : 0))) return null;
  return {
    resolution,
    hasRates,
    satellites,
    signals,
    wholeMsAt,
    channelAt,
    roughMsAt,
    roughRateAt,
    codeAt,
    phaseAt,
    lockAt,
    halfCycleAt,
    cn0At,
    rateAt,
  };
}

function setBits(frame: Uint8Array, startBit: number, bits: number): number[] {
  const numbers: number[] = [];
  for (let done = 0; done < bits; done += 16) {
    const count = Math.min(16, bits - done);
    let rest = readShort(frame, startBit + done, count) << (32 - count);
    while (rest !== 0) {
      const zeros = Math.clz32(rest);
      numbers.push(done + zeros + 1);
      rest ^= 1 << (31 - zeros);
    }
  }
  return numbers;
}
