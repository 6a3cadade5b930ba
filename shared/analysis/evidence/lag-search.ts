import type { TimedAngles } from '../../math/series/angle-correlation.ts';
import { correlateAngles } from '../../math/series/angle-correlation.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { countKnown } from '../../math/series/table.ts';
import { mean, spreadIndices } from '../../math/statistics/samples.ts';
import { centred, delayed, differencesOf, fewerPairs, headingsOf, type Signals } from './signals.ts';

const MOST_PAIRS_SEARCHED = 400;
const MOST_SAMPLES_CORRELATED = 1200;
/** No device is later than this, so a larger shift is a clock's. */
export const LONGEST_LAG_S = 12;
const NEAR_STEP_S = 1;
const FINEST_STEP_S = 0.01;
/** A reversing vehicle is 180° off at every shift, and should not count for more than this. */
const LARGEST_COST_DEG = 60;
/** Laps and weaves fit again one period later. Of such equals the shortest shift wins. */
const COST_PER_SECOND = 0.005;
const LEAST_OVERLAP = 0.3;

/** The mean size of the differences about their centre. */
export function mismatchDeg(signals: Signals): number {
  return costOf(differencesOf(signals));
}

/** The share of the mismatch that `changed` leaves, on the pairs that both have: losing hard pairs gains nothing. */
export function shareLeft(signals: Signals, changed: Signals): number {
  const [beforeDeg, afterDeg] = [headingsOf(signals), headingsOf(changed)];
  const costAt = (headingsDeg: Float64Array, othersDeg: Float64Array): number =>
    costOf(centred(headingsDeg.map((deg, i) => signals.pairs.azimuthDeg[i] - deg + 0 * othersDeg[i])));
  if (countKnown(afterDeg) < LEAST_OVERLAP * countKnown(beforeDeg)) return Number.POSITIVE_INFINITY;
  return costAt(afterDeg, beforeDeg) / costAt(beforeDeg, afterDeg);
}

/** The delay of the heading, within what a lag can be, that fits best. */
export function nearDelayS(signals: Signals): number {
  const few = fewerPairs(signals, MOST_PAIRS_SEARCHED);
  let [bestS, least] = [0, Number.POSITIVE_INFINITY];
  for (let delayS = -LONGEST_LAG_S; delayS <= LONGEST_LAG_S; delayS += NEAR_STEP_S) {
    const cost = mismatchDeg(delayed(few, delayS)) * (1 + COST_PER_SECOND * Math.abs(delayS));
    if (cost < least) [bestS, least] = [delayS, cost];
  }
  return descend((delayS) => mismatchDeg(delayed(few, delayS)), bestS, NEAR_STEP_S / 2);
}

/** The delays that fit best among all at which the two logs overlap. The second is there when laps fit again. */
export function farDelays(signals: Signals): { delayS: number; mismatch: number }[] {
  const { pairs, heading, latencyS } = signals;
  const few = fewerPairs(signals, MOST_PAIRS_SEARCHED);
  const { timeS, azimuthDeg } = fewerPairs(signals, MOST_SAMPLES_CORRELATED).pairs;
  if (pairs.length === 0 || heading.timesS.length === 0) return [];
  const { stepS, peaks } = correlateAngles({ timeS, angleDeg: azimuthDeg }, thinnedSeries(heading));
  return peaks.map(({ offsetS, mismatch }) => ({
    delayS: descend((delayS) => mismatchDeg(delayed(few, delayS)), offsetS - latencyS, stepS),
    mismatch,
  }));
}

function thinnedSeries({ timesS, angleAt }: AngleSeries): TimedAngles {
  const rows = spreadIndices(timesS.length, MOST_SAMPLES_CORRELATED);
  return { timeS: Float64Array.from(rows, (row) => timesS[row]), angleDeg: Float64Array.from(rows, angleAt) };
}

/** Goes downhill in ever smaller steps. */
export function descend(costAt: (delayS: number) => number, fromS: number, firstStepS: number): number {
  let [bestS, least] = [fromS, costAt(fromS)];
  for (let stepS = firstStepS; stepS >= FINEST_STEP_S; stepS /= 2) {
    for (const delayS of [bestS - stepS, bestS + stepS]) {
      const cost = costAt(delayS);
      if (cost < least) [bestS, least] = [delayS, cost];
    }
  }
  return bestS;
}

function costOf(differencesDeg: Float64Array): number {
  return mean(differencesDeg.map((deg) => Math.min(Math.abs(deg), LARGEST_COST_DEG)));
}
