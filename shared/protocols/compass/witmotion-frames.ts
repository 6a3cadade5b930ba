import { INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { type Layout, readFields, viewOf } from '../framing/field-layout.ts';

/** WT901 datasheet v20-0702, section 5.1; for the combined frame, WT901BLECL datasheet v20-0707, section 6.1. */
export const SYNC = 0x55;
const FRAME_BYTES = 11;
const [FIRST_TYPE, LAST_TYPE] = [0x50, 0x5f];
const [ACCELERATION, RATES] = [0x51, 0x52];
export const [ANGLES, FIELD, COMBINED] = [0x53, 0x54, 0x61];
const COMBINED_BYTES = 20;
/** The loggers with a memory card append their clock. */
export const STAMPED_BYTES = 28;
const FULL_SCALE_COUNTS = 32768;
/** The datasheet's g. */
const G_MPS2 = 9.8;

function triple<Name extends string>(names: Name[], at: number, unit: string, fullScale: number): Layout<Name> {
  const fields = names.map((name, i) => [name, [at + 2 * i, 'i16', unit, FULL_SCALE_COUNTS / fullScale]]);
  return Object.fromEntries(fields);
}

const accelerations = (at: number): Layout<`acceleration${'X' | 'Y' | 'Z'}`> =>
  triple(['accelerationX', 'accelerationY', 'accelerationZ'], at, 'm/s²', 16 * G_MPS2);
const rates = (at: number): Layout<`rate${'X' | 'Y' | 'Z'}`> => triple(['rateX', 'rateY', 'rateZ'], at, '°/s', 2000);
const angles = (at: number): Layout<'roll' | 'pitch' | 'yaw'> => triple(['roll', 'pitch', 'yaw'], at, '°', 180);

const COMBINED_LAYOUT = { ...accelerations(2), ...rates(8), ...angles(14) };

/** By the byte after the first. */
export const WITMOTION_FRAMES: Partial<Record<number, { name: string; layout: Layout }>> = {
  [ACCELERATION]: { name: 'acceleration', layout: accelerations(2) },
  [RATES]: { name: 'rates', layout: rates(2) },
  [ANGLES]: { name: 'angles', layout: angles(2) },
  [FIELD]: { name: 'field', layout: triple(['fieldX', 'fieldY', 'fieldZ'], 2, '', FULL_SCALE_COUNTS) },
  [COMBINED]: { name: 'combined', layout: COMBINED_LAYOUT },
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
