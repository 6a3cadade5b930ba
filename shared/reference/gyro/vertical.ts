import { axisVector, dot, norm, times, type Vector3 } from '../../math/rotations.ts';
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
  down: Vector3;
  private settled = [0, 1, 2].map(() => new RunningMean(SETTLED_S));
  private readonly recent = [0, 1, 2].map(() => new RunningMean(RECENT_S));
  private readonly size = new RunningMean(SETTLED_S);
  private tiltedForS = 0;

  constructor(axes: SensorAxes | null) {
    this.down = axes ? axisVector(axes.down) : [0, 0, 0];
  }

  /** Takes the mean specific force over a step. */
  push(force: Vector3, stepS: number): void {
    const settled = this.settled.map((mean, axis) => mean.add(force[axis], stepS));
    const recent = this.recent.map((mean, axis) => mean.add(force[axis], stepS));
    this.tiltedForS = isTilted(settled, recent) ? this.tiltedForS + stepS : 0;
    const wasMoved = this.tiltedForS >= MOVED_FOR_S;
    if (wasMoved) this.settled = recent.map((value) => new RunningMean(SETTLED_S, value, RECENT_S));
    const up = wasMoved ? recent : settled;
    if (norm(up) > LEAST_GRAVITY_SHARE * this.size.add(norm(force), stepS)) this.down = times(up, -1 / norm(up));
  }
}

/** A level acceleration turns the force too, but leaves its part along the old vertical as it was. */
function isTilted(settled: number[], recent: number[]): boolean {
  const cosine = dot(settled, recent) / (norm(settled) * norm(recent));
  const keptShare = dot(settled, recent) / dot(settled, settled);
  return cosine < Math.cos(MOVED_DEG * RAD_PER_DEG) && keptShare < (1 + cosine) / 2;
}
