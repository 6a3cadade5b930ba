import { axisVector } from '../../math/rotations.ts';
import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { DEG_PER_RAD, RAD_PER_DEG } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { countKnown, hasKnownValue } from '../../math/series/table.ts';
import { median, robustSigma, thinned } from '../../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { chooseHeading, type HeadingModel } from '../heading.ts';
import { fitIron } from '../magnetometer/iron-fit.ts';
import type { LevelField } from '../magnetometer/level-field.ts';
import { levelReader, removeIron } from '../magnetometer/level-field.ts';
import { type Pointing, swingsDeg } from './against-gyro.ts';
import { averageOver, type Grid, gridOver, runningMedian } from './compass-grid.ts';

const FEWEST_CELLS = 20;
const MOST_CELLS_FOR_USUAL = 4000;
/** A swing is a disturbance from this many times the usual one, but not below the least and always above the most. */
const PEAK = { sigmas: 4, leastDeg: 5, mostDeg: 10 };
/** A disturbance lasts for as long as the swing is this share of that. */
const EDGE_SHARE = 0.8;
const FROM_FIELD = { heading: 'field', axes: null, profile: null } as const;
const REACH_S = 60;
const MOST_CELLS_FITTED = 400;
/** Only the horizontal field gives the heading, and a slope moves the vertical one by more. */
const VERTICAL_WEIGHT = 0.5;

/**
 * Where the magnetic field is disturbed: by the heading's disagreement with the gyro, or without one by the field's
 * strength and dip. The azimuth is never consulted, since leaving out what disagrees with it would flatter any compass.
 */
export function findDisturbances(compass: Compass, model: HeadingModel, gyro: AngleSeries | null): TimeSpan[] {
  const { samples } = compass;
  if (!gyro && !hasKnownValue(samples.fieldX)) return [];
  const grid = gridOver(samples);
  if (grid.timeS.length < FEWEST_CELLS) return [];
  const turnedDeg = gyro && anglesAt(gyro, grid.timeS, 0);
  if (turnedDeg && countKnown(turnedDeg) > turnedDeg.length / 2) {
    const { axes, tiltCompensated } = model.choice;
    const field = axes && fieldOver(grid, samples, axes, tiltCompensated).level;
    const pointing = field
      ? { along: field.forward, across: field.right.map((part) => -part) }
      : headingOver(grid, samples);
    return spansOf(grid, swingsDeg(grid, pointing, turnedDeg, field !== null));
  }
  if (!hasKnownValue(samples.fieldX)) return [];
  const { axes, tiltCompensated } = model.choice.axes ? model.choice : chooseHeading(compass, FROM_FIELD).choice;
  if (!axes) return [];
  const { level, vertical } = fieldOver(grid, samples, axes, tiltCompensated);
  return spansOf(
    grid,
    fieldChanges(grid, level, vertical).map((share) => share * DEG_PER_RAD),
  );
}

function fieldOver(
  grid: Grid,
  samples: CompassTable,
  axes: SensorAxes,
  tilted: boolean,
): { level: LevelField; vertical: Float64Array } {
  const readLevel = levelReader(samples, axes, tilted);
  const [downX, downY, downZ] = axisVector(axes.down);
  const point = { forward: 0, right: 0 };
  const [forward, right, vertical] = averageOver(grid, samples.timeS, 3, (index, values) => {
    readLevel(index, point);
    values[0] = point.forward;
    values[1] = point.right;
    values[2] = samples.fieldX[index] * downX + samples.fieldY[index] * downY + samples.fieldZ[index] * downZ;
  });
  return { level: { length: forward.length, forward, right } as LevelField, vertical };
}

function headingOver(grid: Grid, { timeS, headingDeg }: CompassTable): Pointing {
  const [along, across] = averageOver(grid, timeS, 2, (index, values) => {
    values[0] = Math.cos(headingDeg[index] * RAD_PER_DEG);
    values[1] = Math.sin(headingDeg[index] * RAD_PER_DEG);
  });
  return { along, across };
}

function spansOf({ timeS, stepS }: Grid, errorsDeg: Float64Array): TimeSpan[] {
  const usualDeg = robustSigma(thinned(errorsDeg, MOST_CELLS_FOR_USUAL));
  const peakDeg = Math.min(PEAK.mostDeg, Math.max(PEAK.leastDeg, PEAK.sigmas * usualDeg));
  const spans: TimeSpan[] = [];
  for (let from = 0, to = 0; from < errorsDeg.length; from = ++to) {
    let largestDeg = 0;
    for (; Math.abs(errorsDeg[to]) > EDGE_SHARE * peakDeg; to++)
      largestDeg = Math.max(largestDeg, Math.abs(errorsDeg[to]));
    if (largestDeg > peakDeg) spans.push({ startS: timeS[from] - stepS / 2, endS: timeS[to - 1] + stepS / 2 });
  }
  return spans;
}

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
