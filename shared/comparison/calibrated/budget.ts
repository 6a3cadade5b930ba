import { type MotionPairs, residualsAt, residualsOf, withMeanBias } from '../../calibration/motion/motion-model.ts';
import { solveMotion } from '../../calibration/motion/motion-solver.ts';
import { anglesAt } from '../../series/angle-series.ts';
import { rootMeanSquare } from '../../statistics/moments.ts';
import type { BudgetStep } from '../terms/analysis.ts';
import type { Refinement } from './fit-and-hold-out.ts';

/** The steps after the bias. Each fits all the terms so far afresh, so the last is the refined fit itself. */
export function refinedBudget(pairs: MotionPairs, { fit, heading, solution }: Refinement): BudgetStep[] {
  const { free, model } = solution;
  const unshifted = { biasDeg: 0, deviation: null, latencyS: 0 };
  const ironApplied = fit.iron !== null || fit.mirrored;
  const headingsDeg = anglesAt(heading, pairs.timeS, 0);
  const ironDeg = ironApplied
    ? rootMeanSquare(residualsAt(pairs, headingsDeg, withMeanBias(pairs, headingsDeg, unshifted)))
    : Number.NaN;
  const start = { ...model, latencyS: 0 };
  const curve = model.deviation && solveMotion(pairs, heading, start, { deviation: free.deviation, latency: false });
  const latencyApplied = model.latencyS !== 0;
  const curveDeg = curve ? rootMeanSquare(residualsOf(pairs, heading, curve.model)) : Number.NaN;
  const deviationDeg = curve && !latencyApplied ? fit.rmsDeg : curveDeg;
  return [
    { step: 'iron', rmsDeg: ironDeg, applied: ironApplied },
    { step: 'deviation', rmsDeg: deviationDeg, applied: Boolean(curve) },
    { step: 'latency', rmsDeg: fit.rmsDeg, applied: latencyApplied },
  ];
}
