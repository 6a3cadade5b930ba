import { RATE } from '../reading/column-readers.ts';
import { gravityScale, meanVector } from '../reading/tilt.ts';
import type { Draft } from './draft.ts';

/** The gyro. Where nothing states its unit, that is found later from the turns of the drive. */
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
  const unit = draft.mapped.get('rateZ')?.unit ?? (column.unit === 'deg' ? 'deg/s' : inRadians ? 'rad/s' : 'raw');
  draft.setUnit(draft.lackingUnit(...RATE), unit);
}
