import { quantile, thinned } from '../../math/statistics/samples.ts';
import { extentOf, HEADROOM } from './chart-source.ts';
import type { Axis } from './plotting/chart-definition.ts';

/** The axis holds all differences, unless that takes more than this many times what nine in ten stay within. */
const WIDEST_USUAL_SIZES = 3.5;
const MOST_VALUES_EXAMINED = 20_000;
const NARROWEST_DEG = 0.01;

/** Even about zero. A few wild values would flatten all others, so they fall outside, and `note` says how many. */
export function differenceAxis(columns: Float64Array[]): { axis: Axis; note: string } {
  let limitDeg = NARROWEST_DEG;
  for (const column of columns) limitDeg = Math.max(limitDeg, usefulLimitDeg(column));
  let beyond = 0;
  for (const column of columns) for (let i = 0; i < column.length; i++) if (Math.abs(column[i]) > limitDeg) beyond++;
  return {
    axis: { label: 'Difference (°)', scale: limitDeg > 90 ? 'angle' : 'linear', min: -limitDeg, max: limitDeg },
    note: beyond === 0 ? '' : ` ${beyond} ${beyond === 1 ? 'value lies' : 'values lie'} beyond the scale.`,
  };
}

function usefulLimitDeg(differencesDeg: Float64Array): number {
  const { min, max } = extentOf(differencesDeg);
  const usualDeg = quantile(thinned(differencesDeg, MOST_VALUES_EXAMINED).map(Math.abs), 0.9);
  return Math.min(180, Math.max(-min, max) * HEADROOM, WIDEST_USUAL_SIZES * usualDeg || 180);
}
