import { quantile } from '../../../math/statistics/quantile.ts';
import { RATE } from '../reading/column-readers.ts';
import { gravityScale, meanVector } from '../reading/tilt.ts';
import { type Draft, known } from './draft.ts';

/** No vehicle turns this fast in radians a second, and nearly every drive has a turn that is faster in degrees. */
const FASTEST_RAD_PER_S = 5;

/** The gyro. Its unit is checked later against the turns of the drive. */
export function guessInertial(draft: Draft, fileName: string): void {
  const [xs, ys, zs] = RATE.map((meaning) => draft.written(draft.numeric(meaning)));
  // gx, gy and gz are as often gravity.
  if (
    gravityScale(meanVector(xs.map((x, row) => [x, ys[row], zs[row]]))) &&
    /^g ?x$/.test(draft.numeric('rateX')?.words ?? '')
  )
    return;
  const found = draft.assignAll(RATE) || (/gyro/i.test(fileName) && draft.assignAll(RATE, ['bareX', 'bareY', 'bareZ']));
  if (!found) draft.assign('rateZ', draft.numeric('rateZ'));
  const column = draft.columnOf('rateZ');
  if (!column) return;
  // ROS has everything in radians, and PX4 writes gyro_rad.
  const inRadians = column.unit === 'rad' || /\bangular velocity [xyz]$/.test(column.words);
  const stated = draft.mapped.get('rateZ')?.unit ?? (column.unit === 'deg' ? 'deg/s' : inRadians ? 'rad/s' : undefined);
  const open = draft.lackingUnit(...RATE);
  const rates = open.flatMap((quantity) => known(draft.values(quantity)));
  if (stated || rates.every(Number.isInteger)) draft.setUnit(open, stated ?? 'raw');
  else
    draft.settle(open, quantile(rates.map(Math.abs), 0.999) < FASTEST_RAD_PER_S ? 'rad/s' : 'deg/s', 'by their size');
}
