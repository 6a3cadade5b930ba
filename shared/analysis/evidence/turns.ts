import type { AngleSeries } from '../../math/series/angle-series.ts';
import { anglesAt, ratesAt } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { mean, quantile, robustSigma, rootMeanSquare } from '../../math/statistics/samples.ts';
import { centred, fewerPairs, type Signals } from './signals.ts';

/** About half of a street corner. */
const TURN_REACH_S = 4;
/** A rate is taken over long enough for its noise to be this share of the usual turning. */
const RATE_NOISE_SHARE = 0.3;
const MOST_PAIRS_FOR_NOISE = 400;
const SHORTEST_RATE_REACH_S = 0.5;
/** Faster than a vehicle turns: the jump from forward to reverse, or the noise of a standstill. */
const FASTEST_TURN_DEGPS = 60;
/** Below this speed the azimuth's noise counts for less. */
const FULL_WEIGHT_MPS = 5;
/** The search tries many lags, so chance alone finds some agreement. */
const LAG_SHOWN = { agreement: 0.4, sigmas: 4 };
/** One sector of a deviation card. */
const ONE_HEADING_ARC_DEG = 30;
const SMOOTHING_STEPS = [-2, -1, 1, 2];

/** The correlation between the turns of the azimuth and of the heading. No bias, drift or deviation changes it much. */
export function turnAgreement(signals: Signals): number {
  return correlation(bothRatesDegps(signals), signals.pairs.speedMps);
}

/** Both devices show the turn rate changing. Otherwise a shift in time is another bias, or matches one wander with another. */
export function showsLag(signals: Signals): boolean {
  const { speedMps, timeS, length } = signals.pairs;
  const changesDegps = bothRatesDegps(signals).map((rates) => {
    const meanDegps = mean(rates);
    return rates.map((rate) => rate - meanDegps);
  });
  const agreement = Math.min(1, correlation(changesDegps, speedMps));
  const independent = Math.min(length, (2 * (timeS[length - 1] - timeS[0])) / TURN_REACH_S);
  return agreement > LAG_SHOWN.agreement && Math.atanh(agreement) * Math.sqrt(independent) > LAG_SHOWN.sigmas;
}

function bothRatesDegps({ pairs, azimuth, heading, latencyS, intervalS }: Signals): Float64Array[] {
  const reachS = Math.max(TURN_REACH_S, intervalS);
  return [ratesAt(azimuth, pairs.timeS, 0, reachS), ratesAt(heading, pairs.timeS, -latencyS, reachS)];
}

function correlation([first, second]: Float64Array[], speedsMps: Float64Array): number {
  let [both, firstSum, secondSum] = [0, 0, 0];
  for (let i = 0; i < speedsMps.length; i++) {
    if (Number.isNaN(first[i] + second[i])) continue;
    const weight = Math.min(1, speedsMps[i] / FULL_WEIGHT_MPS) ** 2;
    both += weight * first[i] * second[i];
    firstSum += weight * first[i] ** 2;
    secondSum += weight * second[i] ** 2;
  }
  return both / Math.sqrt(firstSum * secondSum) || 0;
}

/** By whichever device is the smoother, and zero where neither gives one. */
export function turnRatesDegps(signals: Signals): Float64Array {
  const { pairs, azimuth, heading, latencyS, intervalS } = signals;
  const someS = fewerPairs(signals, MOST_PAIRS_FOR_NOISE).pairs.timeS;
  const shortestS = Math.max(SHORTEST_RATE_REACH_S, intervalS);
  const noiseDeg = Math.min(jitterDeg(heading, someS, shortestS), jitterDeg(azimuth, someS, shortestS));
  const usualDegps = rootMeanSquare(ratesAt(heading, someS, -latencyS, TURN_REACH_S));
  const reachS = Math.max(shortestS, Math.min(TURN_REACH_S, noiseDeg / (RATE_NOISE_SHARE * usualDegps)) || 0);
  const [smoother, rougher] = [
    { series: heading, shiftS: -latencyS },
    { series: azimuth, shiftS: 0 },
  ]
    .map(({ series, shiftS }) => ({
      ratesDegps: ratesAt(series, pairs.timeS, shiftS, reachS),
      roughnessDeg: mean(bendsDeg(series, someS, shiftS, reachS).map(Math.abs)),
    }))
    .sort((a, b) => a.roughnessDeg - b.roughnessDeg);
  const usable = (rateDegps: number): boolean => Math.abs(rateDegps) < FASTEST_TURN_DEGPS;
  return smoother.ratesDegps.map((rate, i) =>
    usable(rate) ? rate : usable(rougher.ratesDegps[i]) ? rougher.ratesDegps[i] : 0,
  );
}

/** How far the angle turned in the epoch that ends `lateS` before each pair. */
export function epochStepsDeg(series: AngleSeries, { pairs, epochS }: Signals, lateS: number): Float64Array {
  return ratesAt(series, pairs.timeS, -lateS - epochS / 2, epochS / 2).map((degps) => degps * epochS);
}

/** How far each angle lies off the line through its neighbours, scaled so that white noise keeps its sigma. */
export function bendsDeg(series: AngleSeries, timesS: Float64Array, shiftS: number, reachS: number): Float64Array {
  const [beforeDeg, afterDeg] = [-reachS, reachS].map((stepS) => anglesAt(series, timesS, shiftS + stepS));
  return anglesAt(series, timesS, shiftS).map(
    (deg, i) => (wrap180Deg(deg - beforeDeg[i]) + wrap180Deg(deg - afterDeg[i])) / Math.sqrt(6),
  );
}

export function jitterDeg(series: AngleSeries, timesS: Float64Array, reachS: number): number {
  return robustSigma(bendsDeg(series, timesS, 0, reachS));
}

/** The arc that holds all of the angles but a few at each end. */
export function arcDeg(anglesDeg: Float64Array, endShare = 0.03): number {
  const aboutMeanDeg = centred(anglesDeg);
  return quantile(aboutMeanDeg, 1 - endShare) - quantile(aboutMeanDeg, endShare);
}

export function isOneHeading(signals: Signals): boolean {
  return drivenArcDeg(signals) < ONE_HEADING_ARC_DEG;
}

/** Averaged over a few seconds, since the noise of a slow receiver is no change of heading. */
export function drivenArcDeg({ pairs, azimuth, intervalS }: Signals): number {
  const rawDeg = arcDeg(pairs.azimuthDeg);
  if (rawDeg < ONE_HEADING_ARC_DEG || rawDeg > 4 * ONE_HEADING_ARC_DEG) return rawDeg;
  const around = SMOOTHING_STEPS.map((steps) => anglesAt(azimuth, pairs.timeS, steps * Math.max(1, intervalS)));
  return arcDeg(pairs.azimuthDeg.map((deg, i) => summariseAngles([deg, ...around.map((each) => each[i])]).meanDeg));
}
