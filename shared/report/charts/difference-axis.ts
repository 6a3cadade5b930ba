import type { Axis } from '../chart-definition.ts';
import { HEADROOM } from './chart-source.ts';

/** The axis is as wide as all differences, unless that is more than this many times their RMS. */
const WIDEST_RMS = 6;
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
  let count = 0;
  let sumOfSquares = 0;
  let largestDeg = 0;
  for (let i = 0; i < differencesDeg.length; i++) {
    const sizeDeg = Math.abs(differencesDeg[i]);
    if (Number.isNaN(sizeDeg)) continue;
    count++;
    sumOfSquares += sizeDeg * sizeDeg;
    if (sizeDeg > largestDeg) largestDeg = sizeDeg;
  }
  return Math.min(180, largestDeg * HEADROOM, WIDEST_RMS * Math.sqrt(sumOfSquares / count) || 0);
}
