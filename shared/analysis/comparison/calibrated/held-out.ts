import { fitMotion, SECTORS_FOR_DEVIATION } from '../../../compass/motion/motion-fit.ts';
import { JACKKNIFE_BLOCKS, type MotionPairs, residualsOf } from '../../../compass/motion/motion-model.ts';
import { settleMotion } from '../../../compass/motion/motion-solver.ts';
import { headingCoverage } from '../../../compass/profile/coverage.ts';
import { firstIndexFrom, type TimeSpan } from '../../../math/series/sampling.ts';
import { pickRows, sliceRows } from '../../../math/series/table.ts';
import { spreadIndices } from '../../../math/statistics/thinning.ts';
import type { CalibratedHeading } from './best-fit.ts';
import type { TimedAzimuths } from './motion-pairs.ts';

const BLOCKS = 5;

interface Fold {
  scored: TimedAzimuths;
  span: TimeSpan;
  others: MotionPairs;
}

/** Each contiguous block of the scored pairs, predicted by the same terms fitted to the other blocks. */
export function heldOutResidualsDeg(scored: TimedAzimuths, fitted: MotionPairs, best: CalibratedHeading): Float64Array {
  if (scored.length < BLOCKS) return new Float64Array();
  const { start, solution, headingWithout } = best;
  const residualsDeg = new Float64Array(scored.length);
  let filled = 0;
  for (const fold of chooseFolds(scored, fitted, solution.free.deviation || Boolean(best.ironFit?.iron))) {
    const heading = headingWithout(fold.span);
    const trained =
      settleMotion(fold.others, heading, solution.model, solution.free) ?? fitMotion(fold.others, heading, start);
    if (!trained) return new Float64Array();
    residualsDeg.set(residualsOf(fold.scored, heading, trained.model), filled);
    filled += fold.scored.length;
  }
  return residualsDeg;
}

/**
 * The blocks are equal, unless one holds the headings that a curve rests on, as two circles before a long road do.
 * The others could then show nothing, so the jackknife's blocks are taken, in which rare headings take more room.
 */
function chooseFolds(scored: TimedAzimuths, fitted: MotionPairs, byHeading: boolean): Fold[] {
  const equal = foldsFrom(scored, fitted, (block) => Math.floor((block * scored.length) / BLOCKS));
  const sectors = ({ azimuthDeg }: MotionPairs): number => headingCoverage(azimuthDeg).sectorsCovered;
  const needed = Math.min(SECTORS_FOR_DEVIATION, sectors(fitted) - 1);
  if (!byHeading || equal.every(({ others }) => sectors(others) >= needed)) return equal;
  return foldsFrom(scored, fitted, (block) => {
    const row = firstIndexFrom(fitted.block, (block * JACKKNIFE_BLOCKS) / BLOCKS);
    return firstIndexFrom(scored.timeS, fitted.timeS[row] ?? Number.POSITIVE_INFINITY);
  });
}

function foldsFrom(scored: TimedAzimuths, fitted: MotionPairs, firstRowOf: (block: number) => number): Fold[] {
  return Array.from({ length: BLOCKS }, (_, block) => sliceRows(scored, firstRowOf(block), firstRowOf(block + 1)))
    .filter(({ length }) => length > 0)
    .map((block) => {
      const [startS, endS] = [block.timeS[0], block.timeS[block.length - 1]];
      const rows = spreadIndices(fitted.length, fitted.length).filter(
        (row) => fitted.timeS[row] < startS || fitted.timeS[row] > endS,
      );
      return { scored: block, span: { startS, endS }, others: pickRows(fitted, rows) };
    });
}
