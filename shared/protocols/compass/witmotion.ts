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
import type { BinaryProtocol, FrameReader } from '../framing/binary-protocol.ts';
import { readFields, viewOf } from '../framing/field-layout.ts';
import { setDownFromAttitude } from './attitude.ts';
import { ANGLES, COMBINED, FIELD, measure, STAMPED_BYTES, SYNC, stampS, WITMOTION_FRAMES } from './witmotion-frames.ts';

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
    const type = frame[1];
    const known = WITMOTION_FRAMES[type];
    if (!known) {
      this.sink.ignored(`WitMotion 0x${type.toString(16)}`);
      return;
    }
    this.sink.read(`WitMotion ${known.name}`);
    const hostS = Number.isNaN(arrivalS) && frame.length === STAMPED_BYTES ? stampS(frame) : arrivalS;
    const { roll, pitch, yaw, ...values } = readFields(viewOf(frame), known.layout);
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
