import type { Vector3 } from '../../../math/rotations.ts';
import { INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { type Layout, readFields, viewOf } from '../framing/field-layout.ts';

/** WT901 datasheet v20-0702, section 5.1; for the combined frame, WT901BLECL datasheet v20-0707, section 6.1. */
export const SYNC = 0x55;
const FRAME_BYTES = 11;
const [FIRST_TYPE, LAST_TYPE] = [0x50, 0x5f];
export const [ACCELERATION, RATES, ANGLES, FIELD, COMBINED] = [0x51, 0x52, 0x53, 0x54, 0x61];
export const VALUES_AT = 2;
export const COMBINED_AT = { rates: 8, angles: 14 };
const COMBINED_BYTES = 20;
/** The loggers with a memory card append their clock. */
export const STAMPED_BYTES = 28;
/** The datasheet's g. */
const G_MPS2 = 9.8;
export const FULL_SCALE = { counts: 32768, accelerationMps2: 16 * G_MPS2, rateDegps: 2000, angleDeg: 180 };

/** Three signed 16-bit values. A day's frames are too many to read by name. */
export function readTriple(frame: Uint8Array, at: number, fullScale: number): Vector3 {
  const value = (i: number): number => (((frame[i + 1] << 24) >> 16) | frame[i]) * (fullScale / FULL_SCALE.counts);
  return [value(at), value(at + 2), value(at + 4)];
}

function triple<Name extends string>(names: Name[], at: number, unit: string, fullScale: number): Layout<Name> {
  const fields = names.map((name, i) => [name, [at + 2 * i, 'i16', unit, FULL_SCALE.counts / fullScale]]);
  return Object.fromEntries(fields);
}

const accelerations = (at: number): Layout<`acceleration${'X' | 'Y' | 'Z'}`> =>
  triple(['accelerationX', 'accelerationY', 'accelerationZ'], at, 'm/s²', FULL_SCALE.accelerationMps2);
const rates = (at: number): Layout<`rate${'X' | 'Y' | 'Z'}`> =>
  triple(['rateX', 'rateY', 'rateZ'], at, '°/s', FULL_SCALE.rateDegps);
const angles = (at: number): Layout<'roll' | 'pitch' | 'yaw'> =>
  triple(['roll', 'pitch', 'yaw'], at, '°', FULL_SCALE.angleDeg);

const COMBINED_LAYOUT = { ...accelerations(VALUES_AT), ...rates(COMBINED_AT.rates), ...angles(COMBINED_AT.angles) };

/** By the byte after the first. */
export const WITMOTION_FRAMES: Partial<Record<number, { kind: string; layout: Layout }>> = {
  [ACCELERATION]: { kind: 'WitMotion acceleration', layout: accelerations(VALUES_AT) },
  [RATES]: { kind: 'WitMotion rates', layout: rates(VALUES_AT) },
  [ANGLES]: { kind: 'WitMotion angles', layout: angles(VALUES_AT) },
  [FIELD]: {
    kind: 'WitMotion field',
    layout: triple(['fieldX', 'fieldY', 'fieldZ'], VALUES_AT, '', FULL_SCALE.counts),
  },
  [COMBINED]: { kind: 'WitMotion combined', layout: COMBINED_LAYOUT },
};

export function measure(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number {
  if (end - start >= 2 && bytes[start + 1] === COMBINED) return measureCombined(bytes, start, end, atEnd);
  if (end - start >= 2 && (bytes[start + 1] < FIRST_TYPE || bytes[start + 1] > LAST_TYPE)) return NOT_A_FRAME;
  if (end - start < FRAME_BYTES) return INCOMPLETE;
  let sum = 0;
  for (let i = 0; i < FRAME_BYTES - 1; i++) sum += bytes[start + i];
  // The header is the letters "UP" to "U_", so a wrong sum is more often text than damage.
  return (sum & 0xff) === bytes[start + FRAME_BYTES - 1] ? FRAME_BYTES : NOT_A_FRAME;
}

/** It has no checksum, so it must hold what a vehicle can do, which noise does once in a thousand million bytes. */
function measureCombined(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number {
  if (end - start < COMBINED_BYTES) return INCOMPLETE;
  const read = readFields(viewOf(bytes, start, end), COMBINED_LAYOUT);
  const forceG = Math.hypot(read.accelerationX, read.accelerationY, read.accelerationZ) / G_MPS2;
  const rateDegps = Math.hypot(read.rateX, read.rateY, read.rateZ);
  if (forceG < 0.2 || forceG > 3 || rateDegps > 720 || Math.abs(read.pitch) > 90) return NOT_A_FRAME;
  if (end - start > COMBINED_BYTES && bytes[start + COMBINED_BYTES] === SYNC) return COMBINED_BYTES;
  if (end - start < STAMPED_BYTES) return atEnd ? COMBINED_BYTES : INCOMPLETE;
  return Number.isNaN(stampS(bytes.subarray(start, start + STAMPED_BYTES))) ? COMBINED_BYTES : STAMPED_BYTES;
}

/** Year, month, day, hour, minute, second and milliseconds. A clock that was never set has no month and no day. */
export function stampS(frame: Uint8Array): number {
  const [year, month, day, hour, minute, second, low, high] = frame.subarray(COMBINED_BYTES);
  const milliseconds = low + 256 * high;
  const possible = year < 80 && month <= 12 && day <= 31 && hour < 24 && minute < 60 && second < 60;
  if (!possible || milliseconds > 999) return Number.NaN;
  return Date.UTC(2000 + year, month - 1, day, hour, minute, second, milliseconds) / 1000;
}
