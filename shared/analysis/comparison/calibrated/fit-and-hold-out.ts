import type { HeadingModel } from '../../../compass/heading.ts';
import { describeMotion } from '../../../compass/motion/motion-fit.ts';
import { type MotionPairs, residualsAt, withMeanBias } from '../../../compass/motion/motion-model.ts';
import { settleMotion } from '../../../compass/motion/motion-solver.ts';
import { type AngleSeries, anglesAt } from '../../../math/series/angle-series.ts';
import { countKnown } from '../../../math/series/table.ts';
import { estimateRms } from '../../../math/statistics/interval.ts';
import { rootMeanSquare } from '../../../math/statistics/moments.ts';
import { thinned } from '../../../math/statistics/thinning.ts';
import type { Compass } from '../../../model/compass.ts';
import { valuesAt } from '../../pairing/differences.ts';
import type { BudgetStep, RefinedFigures } from '../../types/analysis.ts';
import { bestCalibration, type CalibratedHeading } from './best-fit.ts';
import { heldOutResidualsDeg } from './held-out.ts';
import { azimuthsAt, motionPairs, type TimedAzimuths } from './motion-pairs.ts';

const MOST_PAIRS_SCORED = 8000;
const TERMS = ['mirroring', 'iron', 'deviation', 'latency'] as const;

export interface Refinement {
  fit: Omit<RefinedFigures, 'reversing' | 'bands' | 'speedFit' | 'improves' | 'budget' | 'slip'>;
  /** After the fitted iron and mirroring. */
  heading: AngleSeries;
  /** Zero where it is not determined. */
  latencyS: number;
  /** That heading at each epoch, less the latency. */
  compassDeg: Float64Array;
  /** For each pair. NaN where the latency pushes it off the compass's data. */
  residualsDeg: Float64Array;
  /** The steps after the bias. One that is not applied has no RMS of its own. */
  steps: BudgetStep[];
}

/** Fits iron to the field, and then deviation, latency and bias to the azimuth, each of which covers `spanS`. */
export function refine(
  track: TimedAzimuths,
  rows: Int32Array,
  compass: Compass,
  given: HeadingModel,
  spanS: number,
): Refinement | null {
  const pairs = motionPairs(track, rows);
  const best = bestCalibration(pairs, compass, given, spanS);
  if (!best) return null;
  const { model, heading, solution, ironFit, averagedOverS } = best;
  const { latencyS } = solution.model;
  const compassDeg = anglesAt(heading, track.timeS, -latencyS);
  const azimuths = { length: rows.length, azimuthDeg: valuesAt(track.azimuthDeg, rows) };
  const residualsDeg = residualsAt(azimuths, valuesAt(compassDeg, rows), solution.model);
  const rmsDeg = rootMeanSquare(residualsDeg);

  // Other fits are scored on some of a long drive's pairs. What those miss of this fit, they miss of the others too.
  const scored = azimuthsAt(track, thinned(rows, MOST_PAIRS_SCORED));
  const missedDeg2 = rmsDeg ** 2 - rootMeanSquare(thinned(residualsDeg, MOST_PAIRS_SCORED)) ** 2;
  const ofAll = (scoredDeg: number): number => Math.sqrt(Math.max(0, scoredDeg ** 2 + missedDeg2));
  const heldOut = estimateRms(heldOutResidualsDeg(scored, pairs, best).filter((deg) => !Number.isNaN(deg)));
  const [ironDeg, deviationDeg] = partialFitsDeg(scored, pairs, best).map(ofAll);

  const motion = describeMotion(solution, pairs, heading);
  const determined = { mirroring: model.mirrored !== given.mirrored, iron: Boolean(ironFit?.iron), ...solution.free };
  const fit = {
    ...motion,
    pairs: countKnown(residualsDeg),
    rmsDeg,
    heldOutRmsDeg: ofAll(heldOut.rms),
    heldOutIntervalDeg: { low: ofAll(heldOut.interval.low), high: ofAll(heldOut.interval.high) },
    terms: TERMS.filter((term) => determined[term]),
    averagedOverS,
    iron: model.iron,
    ironFit,
    attitudeIgnored: given.choice.tiltCompensated && !model.choice.tiltCompensated,
    mirrored: model.mirrored,
    remarks: [...(ironFit?.remarks ?? []), ...motion.remarks],
  };
  const steps: BudgetStep[] = [
    { step: 'iron', rmsDeg: ironDeg, applied: model.iron !== null || model.mirrored },
    { step: 'deviation', rmsDeg: latencyS === 0 ? rmsDeg : deviationDeg, applied: !Number.isNaN(deviationDeg) },
    { step: 'latency', rmsDeg, applied: latencyS !== 0 },
  ];
  return { fit, heading, latencyS, compassDeg, residualsDeg, steps };
}

/** The RMS with iron and bias alone, and with the deviation too, each fitted afresh. NaN without a deviation. */
function partialFitsDeg(
  scored: TimedAzimuths,
  fitted: MotionPairs,
  { heading, solution }: CalibratedHeading,
): number[] {
  const { free, model } = solution;
  const headingsDeg = anglesAt(heading, scored.timeS, 0);
  const biasOnly = withMeanBias(scored, headingsDeg, { biasDeg: 0, deviation: null, latencyS: 0 });
  const curve =
    model.deviation && settleMotion(fitted, heading, { ...model, latencyS: 0 }, { ...free, latency: false });
  return [biasOnly, curve?.model].map((each) =>
    each ? rootMeanSquare(residualsAt(scored, headingsDeg, each)) : Number.NaN,
  );
}
