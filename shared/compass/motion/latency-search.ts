import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { pickRows } from '../../math/series/table.ts';
import { mean } from '../../math/statistics/moments.ts';
import { spreadIndices } from '../../math/statistics/thinning.ts';
import { linearise, type MotionModel, type MotionPairs, residualsAt, stepped, withMeanBias } from './motion-model.ts';

export const LONGEST_LATENCY_S = 15;
/** Half seconds where devices' own lags lie, and whole ones beyond. */
const FINE_UP_TO_S = 3;
const MOST_PAIRS = 500;
const REWEIGHTINGS = 2;
/** A reversing car is 180° off at every latency, and should not count for more than this. */
const LARGEST_COST_DEG = 45;
/** A regular weave fits again one period later. Of such equals the shortest latency wins. */
const COST_PER_SECOND = 0.01;

/** The latency, to a second or better, that leaves the smallest residuals. NaN when the best lies at the limit. */
export function searchLatencyS(
  all: MotionPairs,
  heading: AngleSeries,
  start: MotionModel,
  fitDeviation: boolean,
): number {
  const pairs = pickRows(all, spreadIndices(all.length, MOST_PAIRS));
  const costsAt = (latencyS: number): Float64Array => {
    const headingsDeg = anglesAt(heading, pairs.timeS, -latencyS);
    let model = withMeanBias(pairs, headingsDeg, start);
    for (let round = 0; round < REWEIGHTINGS; round++) {
      model = stepped(model, linearise(pairs, headingsDeg, model, fitDeviation, null).solve(), fitDeviation);
    }
    return residualsAt(pairs, headingsDeg, model).map((deg) => Math.min(Math.abs(deg), LARGEST_COST_DEG));
  };
  // A pair that a trial latency pushes off the data keeps its cost, so that losing hard pairs gains nothing.
  const unshifted = costsAt(0);
  const latenciesS = Array.from({ length: 4 * LONGEST_LATENCY_S + 1 }, (_, i) => i / 2 - LONGEST_LATENCY_S).filter(
    (latencyS) => Math.abs(latencyS) < FINE_UP_TO_S || Number.isInteger(latencyS),
  );
  const costs = latenciesS.map((latencyS) =>
    mean(costsAt(latencyS).map((cost, i) => (Number.isNaN(cost) ? unshifted[i] : cost))),
  );
  const [best] = latenciesS
    .map((latencyS, i) => ({ latencyS, cost: costs[i] * (1 + COST_PER_SECOND * Math.abs(latencyS)) }))
    .filter((_, i) => !(costs[i - 1] < costs[i] || costs[i + 1] < costs[i]))
    .sort((a, b) => a.cost - b.cost);
  return Math.abs(best.latencyS) < LONGEST_LATENCY_S ? best.latencyS : Number.NaN;
}
