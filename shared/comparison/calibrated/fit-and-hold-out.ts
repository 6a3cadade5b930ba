import type { HeadingModel } from '../../calibration/heading.ts';
import { describeMotion, fitMotion } from '../../calibration/motion/motion-fit.ts';
import { type MotionPairs, residualsOf } from '../../calibration/motion/motion-model.ts';
import { type MotionSolution, solveMotion } from '../../calibration/motion/motion-solver.ts';
import type { Compass } from '../../records/compass.ts';
import type { AngleSeries } from '../../series/angle-series.ts';
import { countKnown, pickRows, sliceRows } from '../../series/table.ts';
import { estimateRms } from '../../statistics/interval.ts';
import { rootMeanSquare } from '../../statistics/moments.ts';
import { spreadIndices } from '../../statistics/thinning.ts';
import type { RefinedFigures } from '../terms/analysis.ts';
import { type CalibratedHeading, calibrateField, calibrateHeading } from './best-fit.ts';

const MOST_PAIRS_FITTED = 20_000;
const HELD_OUT_BLOCKS = 5;
const TERMS = ['mirroring', 'iron', 'deviation', 'latency'] as const;

export interface Refinement {
  fit: Omit<RefinedFigures, 'reversing' | 'bands' | 'speedFit' | 'improves' | 'budget' | 'current'>;
  /** After the fitted iron and mirroring. */
  heading: AngleSeries;
  solution: MotionSolution;
  /** For each pair. NaN where the latency pushes it off the compass's data. */
  residualsDeg: Float64Array;
}

/** Fits iron to the field, and then deviation, latency and bias to the azimuth. */
export function refine(allPairs: MotionPairs, compass: Compass, given: HeadingModel): Refinement | null {
  const pairs = pickRows(allPairs, spreadIndices(allPairs.length, MOST_PAIRS_FITTED));
  const best = given.choice.axes ? calibrateField(pairs, compass, given) : calibrateHeading(pairs, compass, given);
  if (!best) return null;
  const { model, heading, solution, ironFit } = best;
  const residualsDeg = residualsOf(allPairs, heading, solution.model);
  const motion = describeMotion(solution, pairs, heading);
  const heldOut = estimateRms(heldOutResidualsDeg(allPairs, pairs, best).filter((deg) => !Number.isNaN(deg)));
  const determined = { mirroring: model.mirrored !== given.mirrored, iron: Boolean(ironFit?.iron), ...solution.free };
  const fit = {
    ...motion,
    pairs: countKnown(residualsDeg),
    rmsDeg: rootMeanSquare(residualsDeg),
    heldOutRmsDeg: heldOut.rms,
    heldOutIntervalDeg: heldOut.interval,
    terms: TERMS.filter((term) => determined[term]),
    averagedOverS: 0,
    iron: model.iron,
    ironFit,
    attitudeIgnored: given.choice.tiltCompensated && !model.choice.tiltCompensated,
    mirrored: model.mirrored,
    remarks: [...(ironFit?.remarks ?? []), ...motion.remarks],
  };
  return { fit, heading, solution, residualsDeg };
}

/** Each contiguous block of the pairs, predicted by the same terms fitted to the other blocks. */
function heldOutResidualsDeg(
  allPairs: MotionPairs,
  fitted: MotionPairs,
  { start, solution, headingWithout }: CalibratedHeading,
): Float64Array {
  if (allPairs.length < HELD_OUT_BLOCKS) return new Float64Array();
  const residualsDeg = new Float64Array(allPairs.length);
  for (let block = 0; block < HELD_OUT_BLOCKS; block++) {
    const [first, end] = [block, block + 1].map((edge) => Math.floor((edge * allPairs.length) / HELD_OUT_BLOCKS));
    const [startS, endS] = [allPairs.timeS[first], allPairs.timeS[end - 1]];
    const others = pickRows(
      fitted,
      spreadIndices(fitted.length, fitted.length).filter(
        (row) => fitted.timeS[row] < startS || fitted.timeS[row] > endS,
      ),
    );
    const heading = headingWithout({ startS, endS });
    const trained = solveMotion(others, heading, start, solution.free) ?? fitMotion(others, heading, start);
    if (!trained) return new Float64Array();
    residualsDeg.set(residualsOf(sliceRows(allPairs, first, end), heading, trained.model), first);
  }
  return residualsDeg;
}
