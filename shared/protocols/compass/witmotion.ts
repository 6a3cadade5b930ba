import {
  blankCompassSample,
  blankInertialSample,
  type CompassSample,
  type CompassSource,
  type InertialSample,
  type InertialSource,
  type RecordSink,
} from '../../records/sink.ts';
import { wrap360Deg } from '../../series/angles.ts';
import { type BinaryProtocol, type FrameReader, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { type Layout, readFields, viewOf } from '../framing/field-layout.ts';
import { setDownFromAttitude } from './attitude.ts';

/** WT901 datasheet v20-0702, section 5.1; for the combined frame, WT901BLECL datasheet v20-0707, section 6.1. */
const SYNC = 0x55;
const FRAME_BYTES = 11;
const [FIRST_TYPE, LAST_TYPE] = [0x50, 0x5f];
const [ACCELERATION, RATES, ANGLES, FIELD, COMBINED] = [0x51, 0x52, 0x53, 0x54, 0x61];
const COMBINED_BYTES = 20;
/** The loggers with a memory card append their clock. */
const STAMPED_BYTES = 28;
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

export const WITMOTION_FRAMES = {
  [ACCELERATION]: { name: 'acceleration', layout: accelerations(2) },
  [RATES]: { name: 'rates', layout: rates(2) },
  [ANGLES]: { name: 'angles', layout: angles(2) },
  [FIELD]: { name: 'field', layout: triple(['fieldX', 'fieldY', 'fieldZ'], 2, '', FULL_SCALE_COUNTS) },
  [COMBINED]: { name: 'combined', layout: { ...accelerations(2), ...rates(8), ...angles(14) } },
};

function measure(bytes: Uint8Array, start: number, end: number, atEnd: boolean): number {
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
  const read = readFields(viewOf(bytes, start, end), WITMOTION_FRAMES[COMBINED].layout);
  const forceG = Math.hypot(read.accelerationX, read.accelerationY, read.accelerationZ) / G_MPS2;
  const rateDegps = Math.hypot(read.rateX, read.rateY, read.rateZ);
  if (forceG < 0.2 || forceG > 3 || rateDegps > 720 || Math.abs(read.pitch) > 90) return NOT_A_FRAME;
  if (end - start > COMBINED_BYTES && bytes[start + COMBINED_BYTES] === SYNC) return COMBINED_BYTES;
  if (end - start < STAMPED_BYTES) return atEnd ? COMBINED_BYTES : INCOMPLETE;
  return Number.isNaN(stampS(bytes.subarray(start, start + STAMPED_BYTES))) ? COMBINED_BYTES : STAMPED_BYTES;
}

/** Year, month, day, hour, minute, second and milliseconds. A clock that was never set has no month and no day. */
function stampS(frame: Uint8Array): number {
  const [year, month, day, hour, minute, second, low, high] = frame.subarray(COMBINED_BYTES);
  const milliseconds = low + 256 * high;
  const possible = year < 80 && month <= 12 && day <= 31 && hour < 24 && minute < 60 && second < 60;
  if (!possible || milliseconds > 999) return Number.NaN;
  return Date.UTC(2000 + year, month - 1, day, hour, minute, second, milliseconds) / 1000;
}

/** Joins each angle frame with the field frame that follows it, and each acceleration with its rates, if they are sent. */
class WitMotionReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly compass: CompassSource;
  private readonly imu: InertialSource;
  private held: CompassSample | undefined;
  private heldAcceleration: InertialSample | undefined;
  private fieldFollows = true;

  constructor(sink: RecordSink, label: string) {
    const device = { name: `WitMotion${label}`, axes: { forward: '+y', down: '-z' } } as const;
    this.sink = sink;
    this.compass = { ...device, headingReference: 'magnetic', fieldUnit: 'counts' };
    this.imu = { ...device, rateUnit: 'deg/s', accelerationUnit: 'm/s2' };
  }

  read(frame: Uint8Array, arrivalS: number): void {
    const type = frame[1] as keyof typeof WITMOTION_FRAMES;
    const known = WITMOTION_FRAMES[type];
    if (!known) {
      this.sink.ignored(`WitMotion 0x${type.toString(16)}`);
      return;
    }
    this.sink.read(`WitMotion ${known.name}`);
    const hostS = Number.isNaN(arrivalS) && frame.length === STAMPED_BYTES ? stampS(frame) : arrivalS;
    const { roll, pitch, yaw, ...values } = readFields(viewOf(frame), known.layout as Layout);
    if (type === FIELD) this.addField(values, hostS);
    else if (type !== ANGLES) this.addInertial(values, hostS);
    if (type === COMBINED) this.fieldFollows = false;
    if (type === ANGLES || type === COMBINED) this.addAngles(roll, pitch, yaw, hostS);
  }

  finish(): void {
    this.sendCompass();
    this.sendInertial();
  }

  private addAngles(rollDeg: number, pitchDeg: number, yawDeg: number, hostS: number): void {
    if (this.held) this.fieldFollows = false;
    this.sendCompass();
    this.held = blankCompassSample(this.compass, hostS);
    // Its z axis points up, so yaw grows anticlockwise.
    this.held.headingDeg = wrap360Deg(-yawDeg);
    setDownFromAttitude(this.held, pitchDeg, rollDeg, 'up');
    if (!this.fieldFollows) this.sendCompass();
  }

  private addField(field: Partial<CompassSample>, hostS: number): void {
    if (this.fieldFollows) this.held = { ...(this.held ?? blankCompassSample(this.compass, hostS)), ...field };
    this.fieldFollows = true;
    this.sendCompass();
  }

  private addInertial(values: Partial<InertialSample>, hostS: number): void {
    if (!this.sink.wants.inertial) return;
    if ('accelerationX' in values) this.sendInertial();
    this.heldAcceleration = { ...(this.heldAcceleration ?? blankInertialSample(this.imu, hostS)), ...values };
    if ('rateX' in values) this.sendInertial();
  }

  private sendCompass(): void {
    if (this.held) this.sink.compass(this.held);
    this.held = undefined;
  }

  private sendInertial(): void {
    if (this.heldAcceleration) this.sink.inertial(this.heldAcceleration);
    this.heldAcceleration = undefined;
  }
}

export const WITMOTION: BinaryProtocol = {
  name: 'WitMotion',
  syncBytes: [SYNC],
  measure,
  createReader: (sink, _, label) => new WitMotionReader(sink, label),
};
