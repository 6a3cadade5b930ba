import { RunningMean } from './running-mean.ts';
import type { AngleEstimate } from './turn-sensor.ts';

/** The heading on arrival has the course behind it, so it outweighs this much of the compass. */
const ARRIVAL_WEIGHT_S = 300;
const WANDER_SIGMAS = 4;
const LEAST_SWING_DEG = 1;

/** Steadies a compass's heading at a stop, for as long as it moves by no more than noise and disturbances explain. */
export class RestingHold {
  private held: RunningMean | undefined;
  private timeS = Number.NaN;

  /** Times must not fall. */
  steady(timeS: number, estimate: AngleEstimate, parked: boolean, wanderDeg: number): AngleEstimate {
    const { held, timeS: beforeS } = this;
    this.timeS = timeS;
    const apartDeg = estimate.deg - (held?.value ?? Number.NaN);
    if (!parked || !held || !(Math.abs(apartDeg) < Math.max(WANDER_SIGMAS * wanderDeg, LEAST_SWING_DEG))) {
      this.held = new RunningMean(ARRIVAL_WEIGHT_S, estimate.deg, held ? ARRIVAL_WEIGHT_S : 1);
      return estimate;
    }
    held.add(estimate.deg, timeS - beforeS);
    return { deg: held.value, varianceDeg2: estimate.varianceDeg2 + (apartDeg / 2) ** 2 };
  }
}
