import { summariseAngles } from '../../math/series/angles.ts';
import { robustSigma } from '../../math/statistics/quantile.ts';
import type { Cause } from '../types/finding.ts';
import { current } from './causes/current.ts';
import { deviation } from './causes/deviation.ts';
import { drift } from './causes/drift.ts';
import { latency } from './causes/latency.ts';
import { leverArm } from './causes/lever-arm.ts';
import { mountMoved } from './causes/mount-moved.ts';
import { isOneHeading } from './causes/one-heading.ts';
import { nearDelayS, shareLeft } from './evidence/alignment.ts';
import { delayed, differencesOf, headingsOf, keepPairs, type Signals } from './evidence/signals.ts';
import { turnChangeAgreement, turnRatesDegps } from './evidence/turns.ts';
import { holdContest } from './fitting/contest.ts';
import { type Explanation, type Motion, predicted } from './fitting/explanation.ts';
import { sumRows } from './fitting/normal-sums.ts';
import { robustWeights } from './fitting/scatter.ts';
import { ridgesOf } from './fitting/set-fits.ts';
import { bestSplit } from './fitting/split.ts';

const ROUNDS = 3;
const LONGEST_DELAY_STEP_S = 2;
/** Unless both devices show the turn rate changing, a shift in time only matches one wander with another. */
const LEAST_TURN_AGREEMENT = 0.6;
const WORTHWHILE_SHARE_LEFT = 0.98;
/** A heading shows where the vehicle points if the vehicle turns through this many times the heading's error. */
const TURNING_PER_ERROR = 4;

export interface Explained {
  causes: Cause[];
  /** The pairs that were fitted, with any lag taken out. */
  signals: Signals;
  residualsDeg: Float64Array;
  /** What lag and lever arm were fitted to do at each pair. In a sharp turn they may miss by as much. */
  turnEffectsDeg: Float64Array;
}

/** The causes that are linear in the difference, fitted together. A true heading as the reference does not slip. */
export function explain(all: Signals, originS: number, slips: boolean): Explained {
  const nearS = nearDelayS(all);
  const turning = turnChangeAgreement(delayed(all, nearS)) > LEAST_TURN_AGREEMENT;
  // Between two samples the compass's noise is averaged, which would count for a lag. The rest is fitted as a line.
  const inSamples = (anyS: number): number => Math.round(anyS / all.sampleS) * all.sampleS;
  let delayS = turning && shareLeft(all, delayed(all, nearS)) < WORTHWHILE_SHARE_LEFT ? inSamples(nearS) : 0;
  const known = [0, -delayS].map((shiftS) => headingsOf(all, shiftS));
  const signals = keepPairs(all, (i) => !Number.isNaN(known[0][i] + known[1][i]));
  const { speedMps, timeS } = signals.pairs;
  const motion = motionOf(delayed(signals, delayS), originS);
  const pairedDeg = differencesOf(signals);
  let delayedDeg = differencesOf(delayed(signals, delayS));
  let weights = robustWeights(delayedDeg, speedMps);

  const lag = latency(motion);
  const lasting = [lag, slips ? leverArm(motion, true) : null, deviation(motion), drift(motion)].filter(
    (each) => each !== null,
  );
  let explanations = lasting;
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) {
      const flow = slips ? current(motion, delayedDeg, weights) : null;
      explanations = [...lasting, ...(flow ? [flow] : []), ...changes(motion, lasting, delayedDeg, weights)];
    }
    const fit = fitAll(explanations, delayedDeg, weights, speedMps);
    const stepS = turning ? inSamples(Math.max(-LONGEST_DELAY_STEP_S, Math.min(LONGEST_DELAY_STEP_S, fit.lagS))) : 0;
    const previousDeg = delayedDeg;
    weights = fit.weights;
    delayS += stepS;
    // A pair that the step pushes off the compass's data follows it by the turn rate.
    delayedDeg = differencesOf(delayed(signals, delayS)).map((deg, i) =>
      Number.isNaN(deg) ? previousDeg[i] - stepS * lag.columns[0][i] : deg,
    );
  }
  // A jerk too quick for the turn rate to show is fitted only by the delay, and must not decide between lag and lever arm.
  const jerksDeg = pairedDeg.map((deg, i) => deg - delayedDeg[i] - delayS * lag.columns[0][i]);
  const usualJerkDeg = 3 * robustSigma(jerksDeg);
  weights = weights.map((weight, i) => 1 / (1 / weight + Math.max(0, Math.abs(jerksDeg[i]) - usualJerkDeg) ** 2));
  const durationS = timeS[timeS.length - 1] - timeS[0];
  const armAlone = slips ? [leverArm({ ...motion, turnRateDegps: turnRatesDegps(signals) }, false)] : [];
  const outcome = holdContest([...explanations, ...armAlone], { pairedDeg, delayedDeg, delayS, weights, durationS });
  const { causes, residualsDeg } = outcome;
  const sizeOf = (kind: Cause['kind']): number => Math.abs(causes.find((each) => each.kind === kind)?.size?.value ?? 0);
  const [lagS, armM] = [sizeOf('latency'), sizeOf('lever-arm')];
  const turnEffectsDeg = motion.turnRateDegps.map((rate, i) => Math.abs(rate) * (lagS + armM / speedMps[i]) || 0);
  return { causes, signals: delayed(signals, outcome.delayS), residualsDeg, turnEffectsDeg };
}

function motionOf(signals: Signals, originS: number): Motion {
  const { azimuthDeg } = signals.pairs;
  const errorsDeg = differencesOf(signals);
  const headingShows = summariseAngles(azimuthDeg).sigmaDeg > TURNING_PER_ERROR * robustSigma(errorsDeg);
  return {
    ...signals.pairs,
    directionDeg: headingShows ? azimuthDeg.map((deg, i) => deg - errorsDeg[i]) : azimuthDeg,
    turnRateDegps: turnRatesDegps(signals),
    oneHeading: isOneHeading(signals),
    originS,
  };
}

function changes(
  motion: Motion,
  lasting: Explanation[],
  targetDeg: Float64Array,
  weights: Float64Array,
): Explanation[] {
  const columns = [weights.map(() => 1), ...lasting.flatMap((each) => each.columns), targetDeg];
  const curve =
    lasting.find(({ kind }) => kind === 'deviation')?.columns.map((column) => columns.indexOf(column)) ?? [];
  return mountMoved(motion, (withCurve) =>
    bestSplit(columns, [0, ...(withCurve ? curve : [])], weights, ridgesOf(lasting)),
  );
}

/** All explanations at once, for the lag that is left and for the weights that every set is then judged with. */
function fitAll(
  explanations: Explanation[],
  targetDeg: Float64Array,
  startWeights: Float64Array,
  speedMps: Float64Array,
): { lagS: number; weights: Float64Array } {
  const columns = [targetDeg.map(() => 1), ...explanations.flatMap((each) => each.columns)];
  const sums = sumRows([...columns, targetDeg], startWeights);
  const ridges = ridgesOf(explanations).map((ridge) => ridge * sums.at(0, 0));
  const coefficients = sums.solve([...columns.keys()], columns.length, ridges);
  const residualsDeg = predicted(columns, coefficients).map((deg, i) => targetDeg[i] - deg);
  return { lagS: coefficients[1], weights: robustWeights(residualsDeg, speedMps) };
}
