import { wrap180Deg } from '../../math/series/angles.ts';
import { RunningMean } from './running-mean.ts';
import type { AngleEstimate } from './turn-sensor.ts';

/** What a filter would have said of its offset at a later time, had it had no more courses. */
type Forecast = (timeS: number) => AngleEstimate;

const EVERY_S = 10;
const OUTAGE_S = 45;
const LONGEST_OUTAGE_S = 200;
/** In trials: a quarter of an hour. */
const MEMORY = 90;
const FIRST_WEIGHT = 8;
/** A trial that the model itself expected to go this much worse than usual says nothing of ordinary drift. */
const ODD_VARIANCE_RATIO = 10;
const MOST_SIGMAS = 5;
/** Trials on a straight road must not make the filter too sure of the next town. */
const LEAST_SHARE = 0.5;

export function withWalk(varianceDeg2: number, walkDeg2ps: number, spanS: number): number {
  return Math.max(varianceDeg2 + walkDeg2ps * spanS, LEAST_SHARE * varianceDeg2);
}

/** Tries the filter on outages that did not happen, and learns what its model leaves out as a random walk. */
export class DriftCheck {
  private readonly trials: { timeS: number; walkDeg2ps: number; forecast: Forecast }[] = [];
  /** Negative when the model expects too much. See `withWalk`. */
  readonly walkDeg2ps: RunningMean;
  private readonly usualDeg2 = new RunningMean(MEMORY);

  constructor(firstDeg2ps: number) {
    this.walkDeg2ps = new RunningMean(MEMORY, firstDeg2ps, FIRST_WEIGHT);
  }

  /** To be called when the offset is well known. The forecast must leave this walk out. */
  check(timeS: number, offsetDeg: number, forecastFromNow: () => Forecast): void {
    const { trials } = this;
    while (trials.length > 0 && timeS - trials[0].timeS >= OUTAGE_S) {
      const [trial] = trials.splice(0, 1);
      const spanS = timeS - trial.timeS;
      if (spanS > LONGEST_OUTAGE_S) continue;
      const expected = trial.forecast(timeS);
      const isOdd = this.usualDeg2.value > 0 && expected.varianceDeg2 > ODD_VARIANCE_RATIO * this.usualDeg2.value;
      this.usualDeg2.addSquare(expected.varianceDeg2);
      const statedDeg2 = withWalk(expected.varianceDeg2, trial.walkDeg2ps, spanS);
      const missDeg2 = Math.min(wrap180Deg(offsetDeg - expected.deg) ** 2, MOST_SIGMAS ** 2 * statedDeg2);
      if (!isOdd)
        this.walkDeg2ps.add((missDeg2 - Math.min(expected.varianceDeg2, missDeg2 + this.usualDeg2.value)) / spanS);
    }
    if (!(timeS - (trials.at(-1)?.timeS ?? Number.NaN) < EVERY_S))
      trials.push({ timeS, walkDeg2ps: this.walkDeg2ps.value, forecast: forecastFromNow() });
  }
}
