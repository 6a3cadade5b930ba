import { axisVector, dot } from '../../math/rotations.ts';
import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { DEG_PER_RAD, RAD_PER_DEG } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { countKnown, hasKnownValue, pickRows } from '../../math/series/table.ts';
import { median, robustSigma, spreadIndices, thinned } from '../../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../../model/compass.ts';
import { chooseHeading, type HeadingModel } from '../heading.ts';
import { fitIron } from '../magnetometer/iron-fit.ts';
import { correctIron, type LevelField, levelReader } from '../magnetometer/level-field.ts';
import type { HeadingChoice } from '../profile/results.ts';
import { swingsDeg } from './against-gyro.ts';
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
    return spansOf(grid, swingsDeg(grid, fieldOver(grid, samples, model.choice), turnedDeg, !!model.choice.axes));
  }
  if (!hasKnownValue(samples.fieldX)) return [];
  const { choice } = model.choice.axes ? model : chooseHeading(compass, FROM_FIELD);
  return spansOf(grid, fieldChangesDeg(grid, fieldOver(grid, samples, choice)));
}

type CellField = LevelField & { vertical: Float64Array };

/** A device's own heading stands for a field of unit strength. */
function fieldOver(grid: Grid, samples: CompassTable, { axes, tiltCompensated }: HeadingChoice): CellField {
  const { timeS, headingDeg, fieldX, fieldY, fieldZ } = samples;
  const [levelAt, down] = axes ? [levelReader(samples, axes, tiltCompensated), axisVector(axes.down)] : [];
  const [forward, right, vertical] = averageOver(grid, timeS, (i) => {
    if (!levelAt || !down) return [Math.cos(headingDeg[i] * RAD_PER_DEG), -Math.sin(headingDeg[i] * RAD_PER_DEG), 0];
    const point = levelAt(i);
    return [point.forward, point.right, dot([fieldX[i], fieldY[i], fieldZ[i]], down)];
  });
  return { length: forward.length, forward, right, vertical };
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
 * as the angle by which a like change across it would turn the heading.
 */
function fieldChangesDeg(grid: Grid, { vertical, ...level }: CellField): Float64Array {
  const { iron } = fitIron(pickRows<'forward' | 'right'>(level, spreadIndices(level.length, MOST_CELLS_FITTED)));
  const { forward, right } = iron ? correctIron(level, iron) : level;
  const horizontal = forward.map((part, cell) => Math.sqrt(part ** 2 + right[cell] ** 2));
  const degPerUnit = DEG_PER_RAD / median(thinned(horizontal, MOST_CELLS_FITTED));
  const [usualHorizontal, usualVertical] = [horizontal, vertical].map((part) => runningMedian(part, grid, REACH_S));
  const riseAt = (cell: number): number => VERTICAL_WEIGHT * (vertical[cell] - usualVertical[cell]) || 0;
  return horizontal.map((part, cell) => degPerUnit * Math.hypot(part - usualHorizontal[cell], riseAt(cell)));
}
