import { downFromEuler, eulerOf, rotationFromQuaternion, times, type Vector3 } from '../../../math/rotations.ts';
import { wrap360Deg } from '../../../math/series/angles.ts';
import type { CompassSample, RecordSink } from '../../../model/sink.ts';

/** An attitude further away in time than this says nothing of a sample's tilt. */
const LONGEST_REACH_S = 1;
/** A sender whose clock stands still must not fill the memory. */
const MOST_HELD = 10_000;
const UNIT_TOLERANCE = 0.1;

export interface Attitude {
  /** Of the body's x axis. */
  headingDeg: number;
  /** The unit vector towards the ground, in the body's axes. */
  down: Vector3;
}

/** Aircraft angles, for a body whose axes point forward, right and down. */
export function eulerAttitude(rollDeg: number, pitchDeg: number, yawDeg: number): Attitude {
  return { headingDeg: wrap360Deg(yawDeg), down: downFromEuler(rollDeg, pitchDeg) };
}

/** From the rotation of the body's axes into the world's. Undefined if it is no unit quaternion. */
export function quaternionAttitude([w, x, y, z]: number[], world: 'ned' | 'enu'): Attitude | undefined {
  const square = w * w + x * x + y * y + z * z;
  if (!(Math.abs(square - 1) < UNIT_TOLERANCE)) return undefined;
  const rotation = rotationFromQuaternion([w, x, y, z]);
  const yawDeg = eulerOf(rotation)[2];
  return {
    headingDeg: wrap360Deg(world === 'ned' ? yawDeg : 90 - yawDeg),
    down: times(rotation[2], world === 'ned' ? 1 : -1),
  };
}

/** Gives field samples the tilt at their own time, by holding each back until the next attitude. */
export class Leveller {
  private readonly sink: RecordSink;
  private readonly held: CompassSample[] = [];
  private last: { hostS: number; down: Vector3 } | undefined;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  field(sample: CompassSample): void {
    // Without times, only the order of the records places a sample.
    if (!(Math.abs(sample.hostS - (this.held[0] ?? sample).hostS) <= LONGEST_REACH_S)) this.flush();
    this.held.push(sample);
    if (Number.isNaN(sample.hostS) || this.held.length === MOST_HELD) this.flush();
  }

  attitude(hostS: number, down: Vector3): void {
    const next = { hostS, down };
    this.flush(next);
    this.last = next;
  }

  flush(next?: Leveller['last']): void {
    for (const sample of this.held.splice(0)) {
      const [from, to] = [this.last, next].filter(
        (attitude) => attitude && !(Math.abs(attitude.hostS - sample.hostS) > LONGEST_REACH_S),
      );
      if (from) {
        const share = to ? Math.min(1, Math.max(0, (sample.hostS - from.hostS) / (to.hostS - from.hostS))) || 0 : 0;
        const down = from.down.map((value, axis) => value + share * ((to ?? from).down[axis] - value));
        const length = Math.hypot(...down);
        [sample.downX, sample.downY, sample.downZ] = down.map((value) => value / length);
      }
      this.sink.compass(sample);
    }
  }
}
