import { secondsBetween } from '../time.ts';
import type { VelocitySolution } from './solution.ts';

const GAIN = 0.3;
/** Three velocities are evenly spaced if their steps differ by less than this share. */
const EVEN_SPACING = 0.2;

/** In smooth motion, a mean over the interval stands this share of the second difference from its middle value. */
const SMOOTH_MEAN_SHARE = 1 / 24;
/** A real vehicle also shakes between epochs, which makes that error about three times as large. */
const MEAN_SHARE = 1 / 8;
/** The same for the mean of the two ends against the mean over the interval, a 12th in smooth motion. */
const ENDS_SHARE = 1 / 6;

/** The recent size of the velocity's second difference, jerk × T²: how far a mean is from an instant's value. */
export class JerkEstimate {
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

  /** The squared error that a mean is sure to have as the velocity of an instant. */
  get horizontalBiasM2ps2(): number {
    return SMOOTH_MEAN_SHARE ** 2 * (this.squaresM2ps2[0] + this.squaresM2ps2[1]);
  }

  widenMean(covarianceM2ps2: number[][]): void {
    this.widen(covarianceM2ps2, MEAN_SHARE);
  }

  widenMeanOfEnds(covarianceM2ps2: number[][]): void {
    this.widen(covarianceM2ps2, ENDS_SHARE);
  }

  private widen(covarianceM2ps2: number[][], share: number): void {
    for (let axis = 0; axis < 3; axis++) covarianceM2ps2[axis][axis] += share * share * this.squaresM2ps2[axis];
  }
}
