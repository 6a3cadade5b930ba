import { type AngleSeries, anglesAt, ratesAt } from '../../math/series/angle-series.ts';
import { intervalAround, studentFactor, UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import { mean, rootMeanSquare } from '../../math/statistics/moments.ts';
import { robustSigma } from '../../math/statistics/quantile.ts';
import { headingCoverage } from '../profile/coverage.ts';
import type { Remark } from '../profile/remarks.ts';
import type { Coverage, MotionFit } from '../profile/results.ts';
import { type MotionModel, type MotionPairs, RATE_REACH_S, residualsOf } from './motion-model.ts';
import { type MotionSolution, solveMotion } from './motion-solver.ts';

const FEWEST_PAIRS = 20;
export const SECTORS_FOR_DEVIATION = 8;
/** A term of the curve may be this uncertain, or half the error that it is there to explain. */
const TOLERATED_DEVIATION_SIGMA_DEG = 2;
/** The interval of a latency that may be zero may reach this far each way. */
const TOLERATED_LATENCY_REACH_S = 2;
/** Turning one way, an uncertain latency is an uncertain bias. */
const TOLERATED_BIAS_FROM_LATENCY_DEG = 3;
/** The search tries many latencies, so the two turn rates must agree by this many sigmas. */
const LEAST_RATE_AGREEMENT = 4;
/** With residuals this large, fitted terms describe chance and not the compass. */
const LARGEST_RESIDUAL_SIGMA_DEG = 30;
const STEADY_TURN_DEGPS = 1;

/**
 * Fits the bias together with as much of deviation and latency as the drive determines.
 * What it does not determine keeps its value from `start`. Null when not even the bias has a solution.
 */
export function fitMotion(pairs: MotionPairs, heading: AngleSeries, start: MotionModel): MotionSolution | null {
  const plain = solveMotion(pairs, heading, start, { deviation: false, latency: false });
  if (!plain || pairs.length < FEWEST_PAIRS) return plain;
  const plainRmsDeg = rootMeanSquare(residualsOf(pairs, heading, plain.model));
  const allRound = coverageOf(pairs, heading, start).sectorsCovered >= SECTORS_FOR_DEVIATION;
  const attempts = [
    { deviation: true, latency: true },
    { deviation: true, latency: false },
    { deviation: false, latency: true },
  ];
  for (const free of attempts.filter(({ deviation }) => allRound || !deviation)) {
    const solution = solveMotion(pairs, heading, start, free);
    if (!solution || robustSigma(residualsOf(pairs, heading, solution.model)) > LARGEST_RESIDUAL_SIGMA_DEG) continue;
    if (free.deviation && !deviationIsDetermined(solution, plainRmsDeg)) continue;
    if (!free.latency || latencyIsDetermined(solution, pairs, heading)) return solution;
  }
  return plain;
}

/** The fit as it is reported, but for the figures of its residuals. */
export function describeMotion(
  { model, free, uncertainties }: MotionSolution,
  pairs: MotionPairs,
  heading: AngleSeries,
): Omit<MotionFit, 'pairs' | 'rmsDeg' | 'heldOutRmsDeg'> {
  const [, bDeg, cDeg, dDeg, eDeg] = uncertainties.map(({ sigma }) => sigma);
  const coverage = coverageOf(pairs, heading, model);
  return {
    biasDeg: model.biasDeg,
    biasIntervalDeg: intervalAround(model.biasDeg, uncertainties[0]),
    latencyS: free.latency || model.latencyS !== 0 ? model.latencyS : Number.NaN,
    latencyIntervalS: free.latency
      ? intervalAround(model.latencyS, uncertainties[uncertainties.length - 1])
      : UNKNOWN_INTERVAL,
    deviation: model.deviation,
    deviationSigma: free.deviation ? { bDeg, cDeg, dDeg, eDeg } : null,
    coverage,
    remarks: [
      ...(free.deviation ? [] : [whyNoDeviation(coverage, model)]),
      ...(free.latency ? [] : [whyNoLatency(pairs, model)]),
    ],
  };
}

/** The vehicle must have turned, and the compass with it. */
function coverageOf(pairs: MotionPairs, heading: AngleSeries, model: MotionModel): Coverage {
  const driven = headingCoverage(pairs.azimuthDeg);
  const sensed = headingCoverage(anglesAt(heading, pairs.timeS, -model.latencyS));
  return sensed.sectorsCovered < driven.sectorsCovered ? sensed : driven;
}

function deviationIsDetermined({ uncertainties }: MotionSolution, plainRmsDeg: number): boolean {
  return uncertainties
    .slice(1, 5)
    .every(({ sigma }) => sigma <= Math.max(TOLERATED_DEVIATION_SIGMA_DEG, plainRmsDeg / 2));
}

function latencyIsDetermined(
  { model, uncertainties }: MotionSolution,
  pairs: MotionPairs,
  heading: AngleSeries,
): boolean {
  const { sigma, freedom } = uncertainties[uncertainties.length - 1];
  const reachS = studentFactor(freedom) * sigma;
  const narrow =
    reachS <= TOLERATED_LATENCY_REACH_S &&
    reachS * Math.abs(mean(pairs.turnRateDegps)) <= TOLERATED_BIAS_FROM_LATENCY_DEG;
  return (
    (narrow || reachS < Math.abs(model.latencyS) / 2) &&
    rateAgreement(pairs, ratesAt(heading, pairs.timeS, -model.latencyS, RATE_REACH_S)) >= LEAST_RATE_AGREEMENT
  );
}

/** The correlation of the two turn rates, in sigmas of what unrelated noise would show. */
function rateAgreement(pairs: MotionPairs, compassRatesDegps: Float64Array): number {
  const [first, second] = [pairs.turnRateDegps, compassRatesDegps].map((rates) => {
    const centre = mean(rates);
    return rates.map((rate) => rate - centre);
  });
  const correlation = mean(first.map((rate, i) => rate * second[i])) / (rootMeanSquare(first) * rootMeanSquare(second));
  const independent = Math.min(pairs.length, (pairs.timeS[pairs.length - 1] - pairs.timeS[0]) / RATE_REACH_S);
  return Math.atanh(Math.min(correlation, 1)) * Math.sqrt(independent);
}

function whyNoDeviation({ sectorsCovered }: Coverage, model: MotionModel): Remark {
  const tooFewSectors = sectorsCovered < SECTORS_FOR_DEVIATION;
  return { kind: 'deviation-undetermined', sectorsCovered, tooFewSectors, profileKept: model.deviation !== null };
}

function whyNoLatency(pairs: MotionPairs, model: MotionModel): Remark {
  const meanRateDegps = Math.abs(mean(pairs.turnRateDegps));
  const steadyTurnDegps = meanRateDegps >= STEADY_TURN_DEGPS ? meanRateDegps : null;
  return { kind: 'latency-undetermined', steadyTurnDegps, profileKept: model.latencyS !== 0 };
}
