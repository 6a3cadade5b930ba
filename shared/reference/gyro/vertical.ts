import type { Vector3 } from '../../math/rotations.ts';
import { dot } from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { RunningMean } from './running-mean.ts';

/** Long enough for braking and cornering to cancel. */
const SETTLED_S = 120;
const RECENT_S = 1;
/** A sensor has been moved when gravity stays this far from where it was, for this long. */
const MOVED_DEG = 15;
const MOVED_FOR_S = 3;
/** An accelerometer whose mean is under this share of its usual size has had gravity taken out. */
const LEAST_GRAVITY_SHARE = 0.7;

/** Which way is down in a sensor's axes: from its accelerometer, in any unit, or else as its format states. */
export class Vertical {
  /** A unit vector, or zero while it is unknown. */
  readonly down: Vector3 = [0, 0, 0];
  private readonly settled = [0, 1, 2].map(() => new RunningMean(SETTLED_S));
  private readonly recent = [0, 1, 2].map(() => new RunningMean(RECENT_S));
  private readonly size = new RunningMean(SETTLED_S);
  private tiltedForS = 0;

  constructor(axes: SensorAxes | null) {
    if (axes) this.down['xyz'.indexOf(axes.down[1])] = axes.down[0] === '+' ? 1 : -1;
  }

  /** Takes the mean specific force over a step. */
  push(force: Vector3, stepS: number): void {
    for (let axis = 0; axis < 3; axis++) {
      this.settled[axis].add(force[axis], stepS);
      this.recent[axis].add(force[axis], stepS);
    }
    this.size.add(Math.hypot(...force), stepS);
    this.tiltedForS = this.isTilted() ? this.tiltedForS + stepS : 0;
    if (this.tiltedForS >= MOVED_FOR_S) {
      for (let axis = 0; axis < 3; axis++) this.settled[axis].restartAt(this.recent[axis].value, RECENT_S);
    }
    const up = this.settled.map(({ value }) => value);
    const length = Math.hypot(...up);
    if (!(length > LEAST_GRAVITY_SHARE * this.size.value)) return;
    for (let axis = 0; axis < 3; axis++) this.down[axis] = -up[axis] / length;
  }

  /** A level acceleration turns the force too, but leaves its part along the old vertical as it was. */
  private isTilted(): boolean {
    const [settled, recent] = [this.settled, this.recent].map((means) => means.map(({ value }) => value));
    const cosine = dot(settled, recent) / (Math.hypot(...settled) * Math.hypot(...recent));
    const keptShare = dot(settled, recent) / dot(settled, settled);
    return cosine < Math.cos(MOVED_DEG * RAD_PER_DEG) && keptShare < (1 + cosine) / 2;
  }
}
