import { wrap360Deg } from '../../../math/series/angles.ts';
import {
  blankCompassSample,
  blankInertialSample,
  type CompassSample,
  type CompassSource,
  type InertialSample,
  type InertialSource,
  type RecordSink,
} from '../../../model/sink.ts';
import type { BinaryProtocol, FrameReader } from '../framing/binary-protocol.ts';
import { setDownFromAttitude } from './compass-sentence.ts';
import {
  ACCELERATION,
  ANGLES,
  COMBINED,
  COMBINED_AT,
  FIELD,
  FULL_SCALE,
  measure,
  RATES,
  readTriple,
  STAMPED_BYTES,
  SYNC,
  stampS,
  VALUES_AT,
  WITMOTION_FRAMES,
} from './witmotion-frames.ts';

/** Joins each angle frame with the field frame that follows it, and each acceleration with its rates, if they are sent. */
class WitMotionReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly compass: CompassSource;
  private readonly imu: InertialSource;
  private held: CompassSample | undefined;
  private heldInertial: InertialSample | undefined;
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
    this.sink.read(known.kind);
    const hostS = Number.isNaN(arrivalS) && frame.length === STAMPED_BYTES ? stampS(frame) : arrivalS;
    const isCombined = type === COMBINED;
    if (type === ACCELERATION || isCombined) this.addAcceleration(frame, hostS);
    if (type === RATES || isCombined) this.addRates(frame, isCombined ? COMBINED_AT.rates : VALUES_AT, hostS);
    if (isCombined) this.fieldFollows = false;
    if (type === ANGLES || isCombined) this.addAngles(frame, isCombined ? COMBINED_AT.angles : VALUES_AT, hostS);
    if (type === FIELD) this.addField(frame, hostS);
  }

  finish(): void {
    this.sendCompass();
    this.sendInertial();
  }

  private addAngles(frame: Uint8Array, at: number, hostS: number): void {
    const [rollDeg, pitchDeg, yawDeg] = readTriple(frame, at, FULL_SCALE.angleDeg);
    if (this.held) this.fieldFollows = false;
    this.sendCompass();
    this.held = blankCompassSample(this.compass, hostS);
    // The datasheet has x right, y forward and z up. That yaw is then anticlockwise from north, and that the field has
    // the same axes, is inferred.
    this.held.headingDeg = wrap360Deg(-yawDeg);
    setDownFromAttitude(this.held, pitchDeg, rollDeg, 'up');
    if (!this.fieldFollows) this.sendCompass();
  }

  private addField(frame: Uint8Array, hostS: number): void {
    if (this.fieldFollows) {
      this.held ??= blankCompassSample(this.compass, hostS);
      [this.held.fieldX, this.held.fieldY, this.held.fieldZ] = readTriple(frame, VALUES_AT, FULL_SCALE.counts);
    }
    this.fieldFollows = true;
    this.sendCompass();
  }

  private addAcceleration(frame: Uint8Array, hostS: number): void {
    if (!this.sink.wants.inertial) return;
    this.sendInertial();
    const sample = blankInertialSample(this.imu, hostS);
    [sample.accelerationX, sample.accelerationY, sample.accelerationZ] = readTriple(
      frame,
      VALUES_AT,
      FULL_SCALE.accelerationMps2,
    );
    this.heldInertial = sample;
  }

  private addRates(frame: Uint8Array, at: number, hostS: number): void {
    if (!this.sink.wants.inertial) return;
    const sample = this.heldInertial ?? blankInertialSample(this.imu, hostS);
    [sample.rateX, sample.rateY, sample.rateZ] = readTriple(frame, at, FULL_SCALE.rateDegps);
    this.heldInertial = sample;
    this.sendInertial();
  }

  private sendCompass(): void {
    if (this.held) this.sink.compass(this.held);
    this.held = undefined;
  }

  private sendInertial(): void {
    if (this.heldInertial) this.sink.inertial(this.heldInertial);
    this.heldInertial = undefined;
  }
}

export const WITMOTION: BinaryProtocol = {
  name: 'WitMotion',
  syncBytes: [SYNC],
  measure,
  createReader: (sink, _, label) => new WitMotionReader(sink, label),
};
