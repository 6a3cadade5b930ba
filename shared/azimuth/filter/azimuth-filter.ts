import { longestStepS } from '../../math/series/sampling.ts';
import type { TrackRow } from '../../model/track.ts';
import { type FilterOptions, LONGEST_COAST_S } from './filter-options.ts';
import { applyEstimate, FILTER_METHOD } from './filtered-row.ts';
import { Kalman } from './kalman.ts';
import { STATES } from './motion-model.ts';
import { hasVelocity, MotionSensor } from './motion-sensor.ts';
import { TrackFilter } from './track-filter.ts';

/** The source's usual interval is judged from this many of its latest rows. */
const RECENT_ROWS = 16;

/** The Kalman filter for live use: each row is estimated from those up to it. */
export class AzimuthFilter {
  private readonly sensor: MotionSensor;
  private readonly kalman = new Kalman(STATES, false);
  private readonly recentTimesS: number[] = [];
  /** Null in a gap. */
  private stretch: { filter: TrackFilter; rowTimeS: number; velocityTimeS: number } | null = null;

  constructor(options: FilterOptions = {}) {
    this.sensor = new MotionSensor(options.sigmaVelocityMps);
  }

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
      this.sensor.restart();
      this.stretch = hasVelocity(row)
        ? { filter: new TrackFilter(this.kalman), rowTimeS: timeS, velocityTimeS: timeS }
        : null;
    }
    const { stretch } = this;
    if (!stretch) return row;
    const stepS = timeS - stretch.rowTimeS;
    stretch.rowTimeS = timeS;
    if (hasVelocity(row)) stretch.velocityTimeS = timeS;
    const context = stretch.filter.step(row, this.sensor.sense(row, stepS), stepS);
    return applyEstimate(row, context, this.kalman);
  }
}
