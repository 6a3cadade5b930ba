import { secondsBetween } from '../time.ts';
import type { VelocitySolution } from './solution.ts';

const GAIN = 0.3;
/** Three velocities are evenly spaced if their steps differ by less than this share. */
const EVEN_SPACING = 0.2;

/**
 * The recent size of the velocity's second difference, jerk × T². A mean over T stands a 24th of it from the
 * velocity at the middle, and the mean of the two ends a 12th from the mean over T.
 */
export class Unsteadiness {
  private readonly squaresM2ps2 = [0, 0, 0];
  private first: VelocitySolution | undefined;
  private second: VelocitySolution | undefined;

  watch(third: VelocitySolution): void {
    const { first, second, squaresM2ps2 } = this;
    this.first = second;
    this.second = third;
    if (!first || !second) return;
    if (Math.abs(secondsBetween(first.time, second.time) / secondsBetween(second.time, third.time) - 1) > EVEN_SPACING)
      return;
    for (let axis = 0; axis < 3; axis++) {
      const bendMps = first.velocityMps[axis] - 2 * second.velocityMps[axis] + third.velocityMps[axis];
      squaresM2ps2[axis] += GAIN * (bendMps * bendMps - squaresM2ps2[axis]);
    }
  }

  /** Adds the error of a share of the second difference to a covariance. */
  widen(covarianceM2ps2: number[][], share: number): void {
    for (let axis = 0; axis < 3; axis++) covarianceM2ps2[axis][axis] += share * share * this.squaresM2ps2[axis];
  }
}
