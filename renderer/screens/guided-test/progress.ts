import { creditLeg } from '../../../shared/analysis/installed/plan-steps.ts';
import { PAIRED, type PlanStep } from '../../../shared/analysis/types/analysis.ts';
import type { Plan } from '../../../shared/analysis/types/test-definition.ts';
import { FASTEST_PARKED_MPS, SHORTEST_PARKING_S } from '../../../shared/compass/stationary/parked-spans.ts';
import type { Table } from '../../../shared/math/series/table.ts';
import type { JudgedEpochs } from '../../state/live/analyst/drive-so-far.ts';

/** Noise averages out over a few seconds, and creeping does not. */
const CREEPING_MPS = 0.4;
const CREEP_MEMORY_S = 6;

type RestEpochs = Table<'timeS' | 'speedMps' | 'veMps' | 'vnMps' | 'headingDeg'>;

/** The usable seconds gathered so far, as plain JSON. */
export interface Progress {
  restThroughS: number;
  legsThroughS: number;
  restS: number;
  legsS: number[];
  /** The present stop: how long it has lasted, and its recent mean velocity. */
  stop: { lengthS: number; eastMps: number; northMps: number };
}

export function emptyProgress(plan: Plan, startS: number): Progress {
  return { restThroughS: startS, legsThroughS: startS, restS: 0, legsS: plan.legs.map(() => 0), stop: noStop() };
}

export function stepsOf(plan: Plan, progress: Progress): PlanStep[] {
  const rest = plan.restS > 0 ? [{ speedMps: 0, plannedS: plan.restS, doneS: progress.restS }] : [];
  const legs = plan.legs.map(({ speedMps, usableS }, i) => ({
    speedMps,
    plannedS: usableS,
    doneS: progress.legsS[i],
  }));
  return [...rest, ...legs].map((step) => ({ ...step, done: step.doneS >= step.plannedS }));
}

/** Time counts only while both devices deliver: a step of more than `longestStepS` is a gap. Each epoch counts once. */
export function creditRest(progress: Progress, epochs: RestEpochs, longestStepS: number): void {
  for (let i = 0; i < epochs.length; i++) {
    const stepS = epochs.timeS[i] - progress.restThroughS;
    if (stepS <= 0) continue;
    progress.restThroughS = epochs.timeS[i];
    const parked =
      stepS <= longestStepS && !Number.isNaN(epochs.headingDeg[i]) && epochs.speedMps[i] < FASTEST_PARKED_MPS;
    if (parked) creditStop(progress, stepS, epochs.veMps[i], epochs.vnMps[i]);
    else progress.stop = noStop();
  }
}

/** Only the epochs that the analysis compares count, so a full leg is full in the result too. */
export function creditLegs(plan: Plan, progress: Progress, epochs: JudgedEpochs, longestStepS: number): void {
  for (let i = 0; i < epochs.length; i++) {
    const stepS = epochs.timeS[i] - progress.legsThroughS;
    if (stepS <= 0) continue;
    progress.legsThroughS = epochs.timeS[i];
    if (stepS <= longestStepS && epochs.exclusion[i] === PAIRED)
      creditLeg(plan, progress.legsS, stepS, epochs.speedMps[i]);
  }
}

function noStop(): Progress['stop'] {
  return { lengthS: 0, eastMps: 0, northMps: 0 };
}

/** A stop counts once it is long enough for the analysis to use it, and then from its start. */
function creditStop(progress: Progress, stepS: number, veMps: number, vnMps: number): void {
  const { stop } = progress;
  const weight = 1 - Math.exp(-stepS / CREEP_MEMORY_S);
  stop.eastMps += weight * ((veMps || 0) - stop.eastMps);
  stop.northMps += weight * ((vnMps || 0) - stop.northMps);
  const counted = stop.lengthS >= SHORTEST_PARKING_S;
  stop.lengthS = Math.hypot(stop.eastMps, stop.northMps) > CREEPING_MPS ? 0 : stop.lengthS + stepS;
  if (stop.lengthS >= SHORTEST_PARKING_S) progress.restS += counted ? stepS : stop.lengthS;
}

/** The analysis gives the verdict, so a step that it finds short goes on from the time that it grants. */
export function holdToAnalysis(plan: Plan, progress: Progress, analysed: PlanStep[]): void {
  const legs = plan.restS > 0 ? analysed.slice(1) : analysed;
  if (plan.restS > 0 && analysed[0]?.done === false) progress.restS = analysed[0].doneS;
  for (const [i, { done, doneS }] of legs.entries()) if (!done) progress.legsS[i] = doneS;
}
