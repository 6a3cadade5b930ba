import { norm, type Vector3 } from '../../../math/rotations.ts';
import { INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import type { Layout } from '../framing/field-layout.ts';

/** WT901 datasheet v20-0702, section 5.1; for the combined frame, WT901BLECL datasheet v20-0707, section 6.1. */
export const SYNC = 0x55;
const FRAME_BYTES = 11;
const [FIRST_TYPE, LAST_TYPE] = [0x50, 0x5f];
const [ACCELERATION, RATES, ANGLES, FIELD, COMBINED] = [0x51, 0x52, 0x53, 0x54, 0x61];
const COMBINED_BYTES = 20;
/** The loggers with a memory card append their clock. */
export const STAMPED_BYTES = 28;
/** The datasheet's g. */
const G_MPS2 = 9.8;
const FULL_COUNTS = 32768;

/** A frame holds one or more of these after its first two bytes, each as three signed 16-bit values. */
const TRIPLES = {
  acceleration: { names: ['accelerationX', 'accelerationY', 'accelerationZ'], unit: 'm/s²', fullScale: 16 * G_MPS2 },
  rates: { names: ['rateX', 'rateY', 'rateZ'], unit: '°/s', fullScale: 2000 },
  angles: { names: ['roll', 'pitch', 'yaw'], unit: '°', fullScale: 180 },
  field: { names: ['fieldX', 'fieldY', 'fieldZ'], unit: '', fullScale: FULL_COUNTS },
};
type Triple = keyof typeof TRIPLES;
type FrameType = { kind: string; triples: Triple[]; layout: Layout };

function frameOf(...triples: Triple[]): FrameType {
  const fields = triples.flatMap((triple, place) => {
    const { names, unit, fullScale } = TRIPLES[triple];
    return names.map((name, axis) => [name, [2 + 6 * place + 2 * axis, 'i16', unit, FULL_COUNTS / fullScale]]);
  });
  const kind = `WitMotion ${triples.length > 1 ? 'combined' : triples[0]}`;
  return { kind, triples, layout: Object.fromEntries(fields) };
}

/** By the byte after the first. */
export const WITMOTION_FRAMES: Partial<Record<number, FrameType>> = {
  [ACCELERATION]: frameOf('acceleration'),
  [RATES]: frameOf('rates'),
  [ANGLES]: frameOf('angles'),
  [FIELD]: frameOf('field'),
  [COMBINED]: frameOf('acceleration', 'rates', 'angles'),
};

/** A day's frames are too many to read by name. */
export function readTriple(frame: Uint8Array, triple: Triple, place: number): Vector3 {
  const perCount = TRIPLES[triple].fullScale / FULL_COUNTS;
  const value = (at: number): number => (((frame[at + 1] << 24) >> 16) | frame[at]) * perCount;
  return [value(2 + 6 * place), value(4 + 6 * place), value(6 + 6 * place)];
}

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
  const frame = bytes.subarray(start);
  const forceG = norm(readTriple(frame, 'acceleration', 0)) / G_MPS2;
  const [rateDegps, pitchDeg] = [norm(readTriple(frame, 'rates', 1)), readTriple(frame, 'angles', 2)[1]];
  if (forceG < 0.2 || forceG > 3 || rateDegps > 720 || Math.abs(pitchDeg) > 90) return NOT_A_FRAME;
  if (end - start > COMBINED_BYTES && bytes[start + COMBINED_BYTES] === SYNC) return COMBINED_BYTES;
  if (end - start < STAMPED_BYTES) return atEnd ? COMBINED_BYTES : INCOMPLETE;
  return Number.isNaN(stampS(frame)) ? COMBINED_BYTES : STAMPED_BYTES;
}

/** Year, month, day, hour, minute, second and milliseconds. A clock that was never set has no month and no day. */
export function stampS(frame: Uint8Array): number {
  const [year, month, day, hour, minute, second, low, high] = frame.subarray(COMBINED_BYTES);
  const milliseconds = low + 256 * high;
  const possible = year < 80 && month <= 12 && day <= 31 && hour < 24 && minute < 60 && second < 60;
  if (!possible || milliseconds > 999) return Number.NaN;
  return Date.UTC(2000 + year, month - 1, day, hour, minute, second, milliseconds) / 1000;
}
