import { blankCompassSample, type CompassSample, type CompassSource, type RecordSink } from '../../records/sink.ts';
import { wrap360Deg } from '../../series/angles.ts';
import { type BinaryProtocol, type FrameReader, INCOMPLETE, NOT_A_FRAME } from '../framing/binary-protocol.ts';
import { setDownFromAttitude } from './attitude.ts';

const FRAME_BYTES = 11;
const FIRST_TYPE = 0x50;
const LAST_TYPE = 0x5f;
const ANGLES = 0x53;
const FIELD = 0x54;
const DEG_PER_COUNT = 180 / 32768;

const SOURCE: CompassSource = {
  name: 'WitMotion',
  headingReference: 'magnetic',
  fieldUnit: 'counts',
  axes: { forward: '+y', down: '-z' },
};

function measure(bytes: Uint8Array, start: number, end: number): number {
  if (end - start >= 2 && (bytes[start + 1] < FIRST_TYPE || bytes[start + 1] > LAST_TYPE)) return NOT_A_FRAME;
  if (end - start < FRAME_BYTES) return INCOMPLETE;
  let sum = 0;
  for (let i = 0; i < FRAME_BYTES - 1; i++) sum += bytes[start + i];
  // The header is the letters "UP" to "U_", so a wrong sum is more often text than damage.
  return (sum & 0xff) === bytes[start + FRAME_BYTES - 1] ? FRAME_BYTES : NOT_A_FRAME;
}

/** Joins each angle frame with the field frame that follows it, if the device is set to send one. */
class WitMotionReader implements FrameReader {
  private readonly sink: RecordSink;
  private held: CompassSample | undefined;
  private fieldFollows = true;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  read(frame: Uint8Array, hostS: number): void {
    const view = new DataView(frame.buffer, frame.byteOffset);
    const [x, y, z] = [2, 4, 6].map((at) => view.getInt16(at, true));
    if (frame[1] === ANGLES) {
      this.sink.read('WitMotion angles');
      if (this.held) this.fieldFollows = false;
      this.finish();
      this.held = blankCompassSample(SOURCE, hostS);
      // Its z axis points up, so yaw grows anticlockwise.
      this.held.headingDeg = wrap360Deg(-z * DEG_PER_COUNT);
      setDownFromAttitude(this.held, y * DEG_PER_COUNT, x * DEG_PER_COUNT, 'up');
      if (!this.fieldFollows) this.finish();
    } else if (frame[1] === FIELD) {
      this.sink.read('WitMotion field');
      if (this.fieldFollows) {
        this.held = { ...(this.held ?? blankCompassSample(SOURCE, hostS)), fieldX: x, fieldY: y, fieldZ: z };
      }
      this.fieldFollows = true;
      this.finish();
    } else this.sink.ignored(`WitMotion 0x${frame[1].toString(16)}`);
  }

  finish(): void {
    if (this.held) this.sink.compass(this.held);
    this.held = undefined;
  }
}

export const WITMOTION: BinaryProtocol = {
  name: 'WitMotion',
  syncByte: 0x55,
  measure,
  createReader: (sink) => new WitMotionReader(sink),
};
