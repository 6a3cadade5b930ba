import type { HeadingEstimate } from './sensor-heading.ts';

/** The heading on arrival has the course behind it, so it outweighs this much of the compass. */
const ARRIVAL_WEIGHT_S = 300;
const WANDER_SIGMAS = 4;
const LEAST_SWING_DEG = 1;

/** Steadies a compass's heading at a stop, for as long as it moves by no more than noise and disturbances explain. */
export class RestingHold {
  private held: { headingDeg: number; weightS: number; timeS: number } | undefined;

  /** Times must not fall. */
  steady(timeS: number, estimate: HeadingEstimate, parked: boolean, wanderDeg: number): HeadingEstimate {
    const { held } = this;
    const apartDeg = estimate.headingDeg - (held?.headingDeg ?? Number.NaN);
    if (!parked || !held || !(Math.abs(apartDeg) < Math.max(WANDER_SIGMAS * wanderDeg, LEAST_SWING_DEG))) {
      this.held = { headingDeg: estimate.headingDeg, weightS: held ? ARRIVAL_WEIGHT_S : 1, timeS };
      return estimate;
    }
    const stepS = timeS - held.timeS;
    held.weightS = Math.min(held.weightS + stepS, Math.max(ARRIVAL_WEIGHT_S, stepS));
    held.headingDeg += (apartDeg * stepS) / held.weightS;
    held.timeS = timeS;
    return { headingDeg: held.headingDeg, varianceDeg2: estimate.varianceDeg2 + (apartDeg / 2) ** 2 };
  }
}
