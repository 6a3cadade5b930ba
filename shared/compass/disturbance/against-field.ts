import { median } from '../../math/statistics/quantile.ts';
import { thinned } from '../../math/statistics/thinning.ts';
import { removeIron } from '../magnetometer/iron-correction.ts';
import { fitIron } from '../magnetometer/iron-fit.ts';
import type { LevelField } from '../magnetometer/level-field.ts';
import { type Grid, runningMedian } from './compass-grid.ts';

const REACH_S = 60;
const MOST_CELLS_FITTED = 400;
/** Only the horizontal field gives the heading, and a slope moves the vertical one by more. */
const VERTICAL_WEIGHT = 0.5;

/**
 * How far the field is from its usual strength and dip in each cell: the change in its horizontal and vertical parts,
 * as a share of the horizontal. A like change across it would turn the heading by that many radians.
 */
export function fieldChanges(grid: Grid, level: LevelField, vertical: Float64Array): Float64Array {
  const [forward, right] = [level.forward, level.right].map((column) => thinned(column, MOST_CELLS_FITTED));
  const { iron } = fitIron({ length: forward.length, forward, right } as LevelField);
  const point = { forward: 0, right: 0 };
  const horizontal = vertical.map((_, cell) => {
    point.forward = level.forward[cell];
    point.right = level.right[cell];
    if (iron) removeIron(point, iron);
    return Math.sqrt(point.forward ** 2 + point.right ** 2);
  });
  const usual = median(thinned(horizontal, MOST_CELLS_FITTED));
  const [usualHorizontal, usualVertical] = [horizontal, vertical].map((part) => runningMedian(part, grid, REACH_S));
  return horizontal.map(
    (part, cell) =>
      Math.hypot(part - usualHorizontal[cell], VERTICAL_WEIGHT * (vertical[cell] - usualVertical[cell]) || 0) / usual,
  );
}
