import type { Stationary } from '../../compass/profile/results.ts';
import type { PlanStep } from '../types/analysis.ts';
import type { Plan } from '../types/settings.ts';

/** The guided test counts the full time, but live, and a few epochs may be paired otherwise afterwards. */
const DONE_SHARE = 0.99;
/** A parked stretch is cut short by about this much where the vehicle stops or starts. */
const SETTLING_S = 4;

export function isWithinTolerance(plan: Plan, speedMps: number, targetMps: number): boolean {
  return Math.abs(speedMps - targetMps) <= (targetMps * plan.tolerancePercent) / 100;
}

/** An epoch serves one leg: the nearest in speed of those that it fits and that still need time. */
export function creditLeg(plan: Plan, legsS: number[], stepS: number, speedMps: number): void {
  let [best, bestRank] = [-1, Number.POSITIVE_INFINITY];
  for (let i = 0; i < legsS.length; i++) {
    const leg = plan.legs[i];
    if (!isWithinTolerance(plan, speedMps, leg.speedMps)) continue;
    const rank = Math.abs(leg.speedMps - speedMps) + (legsS[i] >= leg.usableS ? 2 * speedMps : 0);
    if (rank < bestRank) [best, bestRank] = [i, rank];
  }
  if (best >= 0) legsS[best] += stepS;
}

/** How long the vehicle stood. `timeS` are those of all epochs. */
export function restedS(stationary: Stationary | null, timeS: Float64Array): number {
  if (!stationary || stationary.moved) return 0;
  const isCut = (endS: number): boolean => endS > timeS[0] + 1 && endS < timeS[timeS.length - 1] - 1;
  const cutEnds = stationary.spans.flatMap(({ startS, endS }) => [startS, endS]).filter(isCut);
  return stationary.durationS + cutEnds.length * SETTLING_S;
}

/** How much of a plan was driven: the rest, if there is one, and then each leg. */
export function planSteps(
  plan: Plan | null,
  pairSpeedsMps: Float64Array,
  intervalS: number,
  restS: number,
): PlanStep[] {
  if (!plan) return [];
  const step = (speedMps: number, plannedS: number, doneS: number): PlanStep => ({
    speedMps,
    plannedS,
    doneS,
    done: doneS > 0 && doneS + (intervalS || 0) >= DONE_SHARE * plannedS,
  });
  const legsS = plan.legs.map(() => 0);
  for (const speedMps of pairSpeedsMps) creditLeg(plan, legsS, intervalS || 0, speedMps);
  const legs = plan.legs.map(({ speedMps, usableS }, i) => step(speedMps, usableS, legsS[i]));
  return plan.restS > 0 ? [step(0, plan.restS, restS), ...legs] : legs;
}
