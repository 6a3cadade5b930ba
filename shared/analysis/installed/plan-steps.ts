import type { PlanStep } from '../types/analysis.ts';
import type { Plan } from '../types/settings.ts';

/** The guided test counts to the full time, but a rest loses its ends here, and a leg what the selection leaves out. */
const DONE_SHARE = 0.8;

/** How much of a plan was driven. Legs at one speed count as one. */
export function planSteps(
  plan: Plan | null,
  pairSpeedsMps: Float64Array,
  intervalS: number,
  restedS: number,
): PlanStep[] {
  if (!plan) return [];
  const step = (speedMps: number, plannedS: number, doneS: number): PlanStep => ({
    speedMps,
    plannedS,
    doneS,
    done: doneS >= DONE_SHARE * plannedS,
  });
  const legs = [...new Set(plan.legs.map(({ speedMps }) => speedMps))].map((legMps) => {
    const plannedS = plan.legs.reduce((sum, { speedMps, usableS }) => sum + (speedMps === legMps ? usableS : 0), 0);
    const toleranceMps = (legMps * plan.tolerancePercent) / 100;
    const pairs = pairSpeedsMps.reduce(
      (count, speedMps) => count + Number(Math.abs(speedMps - legMps) <= toleranceMps),
      0,
    );
    return step(legMps, plannedS, pairs * intervalS || 0);
  });
  return plan.restS > 0 ? [step(0, plan.restS, restedS), ...legs] : legs;
}
