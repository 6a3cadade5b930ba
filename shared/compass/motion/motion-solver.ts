import { type AngleSeries, anglesAt, ratesAt } from '../../math/series/angle-series.ts';
import type { Uncertainty } from '../../math/statistics/interval.ts';
import { searchLatencyS } from './latency-search.ts';
import { linearise, type MotionModel, type MotionPairs, RATE_REACH_S, stepped, withMeanBias } from './motion-model.ts';

const MOST_ITERATIONS = 15;
/** In degrees, or in seconds for the latency. */
const SETTLED_STEP = 3e-3;
/** The search has found the right valley, and the steps must stay in it. */
const LATENCY_LEEWAY_S = 1;

/** What is fitted besides the bias. */
export interface FreeTerms {
  deviation: boolean;
  latency: boolean;
}

export interface MotionSolution {
  model: MotionModel;
  free: FreeTerms;
  /** In the order of `linearise`. */
  uncertainties: Uncertainty[];
}

/** Terms that are not free keep their values from `start`. Null when the free ones have no solution. */
export function solveMotion(
  pairs: MotionPairs,
  heading: AngleSeries,
  start: MotionModel,
  free: FreeTerms,
): MotionSolution | null {
  const latencyS = free.latency ? searchLatencyS(pairs, heading, start, free.deviation) : start.latencyS;
  return Number.isNaN(latencyS) ? null : settleMotion(pairs, heading, { ...start, latencyS }, free);
}

/** As `solveMotion`, from a latency that is known to lie in the right valley. */
export function settleMotion(
  pairs: MotionPairs,
  heading: AngleSeries,
  start: MotionModel,
  free: FreeTerms,
): MotionSolution | null {
  const roughS = start.latencyS;
  let headingsDeg = anglesAt(heading, pairs.timeS, -roughS);
  let model = withMeanBias(pairs, headingsDeg, start);
  // An instrument need only be close, so the rates do not follow the steps.
  const ratesDegps = free.latency ? ratesAt(heading, pairs.timeS, -roughS, RATE_REACH_S) : null;
  for (let iteration = 1; ; iteration++) {
    const regression = linearise(pairs, headingsDeg, model, free.deviation, ratesDegps);
    const step = regression.solve();
    if (step.some(Number.isNaN)) return null;
    model = stepped(model, step, free.deviation);
    if (free.latency) {
      model.latencyS += step[step.length - 1];
      if (Math.abs(model.latencyS - roughS) > LATENCY_LEEWAY_S) return null;
      headingsDeg = anglesAt(heading, pairs.timeS, -model.latencyS);
    }
    if (iteration === MOST_ITERATIONS || step.every((change) => Math.abs(change) < SETTLED_STEP)) {
      return { model, free, uncertainties: regression.uncertainties() };
    }
  }
}
