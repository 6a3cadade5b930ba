import { FASTEST_PARKED_MPS, SHORTEST_PARKING_S } from '../../../shared/calibration/stationary/parked-spans.ts';
import type { Table } from '../../../shared/series/table.ts';
import type { Plan } from './plan.ts';

/** Noise averages out over a few seconds, and creeping does not. */
const CREEPING_MPS = 0.4;
const CREEP_MEMORY_S = 6;

export type GuidedEpochs = Table<'timeS' | 'speedMps' | 'veMps' | 'vnMps' | 'azimuthDeg' | 'headingDeg'>;

/** The usable seconds gathered so far, as plain JSON. */
export interface Progress {
  throughS: number;
  restS: number;
  legsS: number[];
  /** The present stop: how long it has lasted, and its recent mean velocity. */
  stop: { lengthS: number; eastMps: number; northMps: number };
}

export interface PlanStep {
  /** Zero for the rest. */
  speedMps: number;
  wantedS: number;
  gatheredS: number;
  complete: boolean;
}

export function emptyProgress(plan: Plan, startS: number): Progress {
  return { throughS: startS, restS: 0, legsS: plan.legs.map(() => 0), stop: noStop() };
}

export function stepsOf(plan: Plan, progress: Progress): PlanStep[] {
  const rest = plan.restS > 0 ? [{ speedMps: 0, wantedS: plan.restS, gatheredS: progress.restS }] : [];
  const legs = plan.legs.map(({ speedMps, usableS }, i) => ({
    speedMps,
    wantedS: usableS,
    gatheredS: progress.legsS[i],
  }));
  return [...rest, ...legs].map((step) => ({ ...step, complete: step.gatheredS >= step.wantedS }));
}

export function isWithinTolerance(plan: Plan, speedMps: number, targetMps: number): boolean {
  return Math.abs(speedMps - targetMps) <= (targetMps * plan.tolerancePercent) / 100;
}

/**
 * Credits each epoch to the step that it is usable for, in whatever order the steps are driven. Time counts only
 * while both devices deliver: a step of more than `longestStepS` is a gap. Epochs that were seen before are passed over.
 */
export function advance(plan: Plan, progress: Progress, epochs: GuidedEpochs, longestStepS: number): void {
  for (let i = 0; i < epochs.length; i++) {
    const stepS = epochs.timeS[i] - progress.throughS;
    if (stepS <= 0) continue;
    progress.throughS = epochs.timeS[i];
    const delivering = stepS <= longestStepS && !Number.isNaN(epochs.headingDeg[i]);
    if (delivering && epochs.speedMps[i] < FASTEST_PARKED_MPS)
      creditRest(progress, stepS, epochs.veMps[i], epochs.vnMps[i]);
    else progress.stop = noStop();
    if (delivering && !Number.isNaN(epochs.azimuthDeg[i])) creditLeg(plan, progress, stepS, epochs.speedMps[i]);
  }
}

function noStop(): Progress['stop'] {
  return { lengthS: 0, eastMps: 0, northMps: 0 };
}

/** A stop counts once it is long enough for the analysis to use it, and then from its start. */
function creditRest(progress: Progress, stepS: number, veMps: number, vnMps: number): void {
  const { stop } = progress;
  const weight = 1 - Math.exp(-stepS / CREEP_MEMORY_S);
  stop.eastMps += weight * ((veMps || 0) - stop.eastMps);
  stop.northMps += weight * ((vnMps || 0) - stop.northMps);
  const counted = stop.lengthS >= SHORTEST_PARKING_S;
  stop.lengthS = Math.hypot(stop.eastMps, stop.northMps) > CREEPING_MPS ? 0 : stop.lengthS + stepS;
  if (stop.lengthS >= SHORTEST_PARKING_S) progress.restS += counted ? stepS : stop.lengthS;
}

/** An epoch serves one leg: the nearest in speed of those that it fits and that still need time. */
function creditLeg(plan: Plan, { legsS }: Progress, stepS: number, speedMps: number): void {
  const fitting = plan.legs
    .map((leg, i) => ({ i, offMps: Math.abs(leg.speedMps - speedMps), full: legsS[i] >= leg.usableS, leg }))
    .filter(({ leg }) => isWithinTolerance(plan, speedMps, leg.speedMps))
    .sort((a, b) => Number(a.full) - Number(b.full) || a.offMps - b.offMps);
  if (fitting.length > 0) legsS[fitting[0].i] += stepS;
}
