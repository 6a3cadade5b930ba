import type { Vector3 } from '../../../math/rotations.ts';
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
import { measure, readTriple, STAMPED_BYTES, SYNC, stampS, WITMOTION_FRAMES } from './witmotion-frames.ts';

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
    if (known.triples.length > 1) this.fieldFollows = false;
    for (const [place, triple] of known.triples.entries()) this[triple](readTriple(frame, triple, place), hostS);
  }

  finish(): void {
    this.sendCompass();
    this.sendInertial();
  }

  private angles([rollDeg, pitchDeg, yawDeg]: Vector3, hostS: number): void {
    if (this.held) this.fieldFollows = false;
    this.sendCompass();
    this.held = blankCompassSample(this.compass, hostS);
    // The datasheet has x right, y forward and z up. That yaw is then anticlockwise from north, and that the field has
    // the same axes, is inferred.
    this.held.headingDeg = wrap360Deg(-yawDeg);
    setDownFromAttitude(this.held, pitchDeg, rollDeg, -1);
    if (!this.fieldFollows) this.sendCompass();
  }

  private field(counts: Vector3, hostS: number): void {
    if (this.fieldFollows) {
      this.held ??= blankCompassSample(this.compass, hostS);
      [this.held.fieldX, this.held.fieldY, this.held.fieldZ] = counts;
    }
    this.fieldFollows = true;
    this.sendCompass();
  }

  private acceleration(forceMps2: Vector3, hostS: number): void {
    if (!this.sink.wants.inertial) return;
    this.sendInertial();
    const sample = blankInertialSample(this.imu, hostS);
    [sample.accelerationX, sample.accelerationY, sample.accelerationZ] = forceMps2;
    this.heldInertial = sample;
  }

  private rates(ratesDegps: Vector3, hostS: number): void {
    if (!this.sink.wants.inertial) return;
    this.heldInertial ??= blankInertialSample(this.imu, hostS);
    [this.heldInertial.rateX, this.heldInertial.rateY, this.heldInertial.rateZ] = ratesDegps;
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
