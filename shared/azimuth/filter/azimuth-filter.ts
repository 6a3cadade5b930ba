import { longestStepS } from '../../math/series/sampling.ts';
import type { TrackRow } from '../../model/track.ts';
import { Kalman } from './kalman.ts';
import { hasVelocity, MotionEstimator } from './motion-estimator.ts';
import { STATES } from './motion-model.ts';
import { applyEstimate, FILTER_METHOD, LONGEST_COAST_S, TrackFilter } from './track-filter.ts';

/** The source's usual interval is judged from this many of its latest rows. */
const RECENT_ROWS = 16;

/** The Kalman filter for live use: each row is estimated from those up to it. */
export class AzimuthFilter {
  private readonly estimator = new MotionEstimator();
  private readonly kalman = new Kalman(STATES, false);
  private readonly recentTimesS: number[] = [];
  /** Null in a gap. */
  private stretch: { filter: TrackFilter; rowTimeS: number; velocityTimeS: number } | null = null;

  /** A row that the filter on the signals has given already keeps its velocity, and only its position is filtered. */
  push(row: TrackRow): TrackRow {
    const filtered = this.filter({ ...row, method: FILTER_METHOD });
    const { latDeg, lonDeg, sigmaPositionM } = filtered;
    return row.method === FILTER_METHOD ? { ...row, latDeg, lonDeg, sigmaPositionM } : filtered;
  }

  private filter(row: TrackRow): TrackRow {
    const { timeS } = row;
    if (this.recentTimesS.push(timeS) > RECENT_ROWS) this.recentTimesS.shift();
    const gapS = Math.min(longestStepS(this.recentTimesS), LONGEST_COAST_S);
    const continues = this.stretch && timeS > this.stretch.rowTimeS && timeS - this.stretch.velocityTimeS <= gapS;
    if (!continues) {
      this.estimator.restart();
      this.stretch = hasVelocity(row)
        ? { filter: new TrackFilter(this.kalman), rowTimeS: timeS, velocityTimeS: timeS }
        : null;
    }
    const { stretch } = this;
    if (!stretch) return row;
    const stepS = timeS - stretch.rowTimeS;
    stretch.rowTimeS = timeS;
    if (hasVelocity(row)) stretch.velocityTimeS = timeS;
    const context = stretch.filter.step(row, this.estimator.estimate(row, stepS), stepS);
    return applyEstimate(row, context, this.kalman);
  }
}
