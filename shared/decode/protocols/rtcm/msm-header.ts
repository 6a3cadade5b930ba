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
