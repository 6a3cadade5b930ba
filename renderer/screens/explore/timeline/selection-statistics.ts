import type { ComparisonTable } from '../../../../shared/analysis/types/analysis.ts';
import { PAIRED } from '../../../../shared/analysis/types/analysis.ts';
import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { firstIndexFrom } from '../../../../shared/math/series/sampling.ts';
import { mean, rootMeanSquare } from '../../../../shared/math/statistics/moments.ts';
import { extentOf } from '../../../../shared/output/charts/chart-source.ts';

export interface SelectionStatistics {
  pairs: number;
  /** Of the pairs' differences, after the bias of the whole drive. */
  meanDeg: number;
  rmsDeg: number;
  largestDeg: number;
  /** Of all epochs. */
  meanSpeedMps: number;
}

export function selectionStatistics(
  { timeS, exclusion, differenceDeg, speedMps }: ComparisonTable,
  span: TimeSpan,
): SelectionStatistics {
  const [first, end] = rowsWithin(timeS, span);
  const pairedDeg = differenceDeg.subarray(first, end).filter((_, i) => exclusion[first + i] === PAIRED);
  const { min, max } = extentOf(pairedDeg);
  return {
    pairs: pairedDeg.length,
    meanDeg: mean(pairedDeg),
    rmsDeg: rootMeanSquare(pairedDeg),
    largestDeg: -min > max ? min : max,
    meanSpeedMps: mean(speedMps.subarray(first, end)),
  };
}

export function spreadWithin(
  timesS: Float64Array,
  values: Float64Array,
  span: TimeSpan,
): { least: number; most: number } {
  const { min, max } = extentOf(values.subarray(...rowsWithin(timesS, span)));
  return { least: min, most: max };
}

function rowsWithin(timesS: Float64Array, { startS, endS }: TimeSpan): [first: number, end: number] {
  const last = firstIndexFrom(timesS, endS);
  return [firstIndexFrom(timesS, startS), timesS[last] === endS ? last + 1 : last];
}
