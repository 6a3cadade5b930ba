import { type Analysis, type ComparisonTable, PAIRED, type SourceResult } from '../../analysis/types/analysis.ts';
import { longestStepS } from '../../math/series/sampling.ts';
import type { SpeedUnit } from '../../math/series/speed-units.ts';
import type { Drive } from '../../model/drive.ts';
import type { Axis, ChartDefinition, ColourRole, LineSeries } from './plotting/chart-definition.ts';

export interface ChartSource {
  drive: Drive;
  analysis: Analysis;
  /** From `compareMethods`. Only the two charts of methods need it. */
  methods?: Analysis[];
  /** From `compareSources`. */
  sources?: SourceResult[];
  speedUnit?: SpeedUnit;
  /** Draws the paper's measurements beside ours. */
  paperPoints?: boolean;
}

/** All that the charts of angles, speed and track need. For a drive with no compass, see `uncomparedEpochs`. */
export type EpochSource = Pick<ChartSource, 'drive' | 'speedUnit'> & {
  analysis: Pick<Analysis, 'series'>;
  /** What the heading column holds, if not a compass's. */
  headingLabel?: string;
};

/** For a chart that needs no drive, and only these parts of the analysis. */
export type FigureSource<Part extends keyof Analysis> = { analysis: Pick<Analysis, Part> };

/** An axis runs this far past the largest value. */
export const HEADROOM = 1.08;

/** The time axis and the numbered markers, which all charts over time share. */
export function overTime({ drive, analysis }: EpochSource): Pick<ChartDefinition, 'x' | 'rules'> {
  const { timeS, length } = analysis.series;
  const min = timeS[0];
  const max = Math.max(timeS[length - 1], min + 1);
  const x: Axis = drive.dated
    ? { label: 'Time (UTC)', scale: 'utc', min, max }
    : { label: 'Time since the start (h:mm:ss)', scale: 'elapsed', min, max, originS: min };
  return { x, rules: drive.markers.map((marker, i) => ({ x: marker.timeS, label: `M${i + 1}` })) };
}

export function lineOverTime(
  timed: { timeS: Float64Array },
  y: Float64Array,
  label: string,
  colour: ColourRole,
): LineSeries {
  const x = timed.timeS;
  return { kind: 'line', label, colour, x, y, longestStep: longestStepS(x), skipsUnknown: true };
}

/** The column with NaN for every epoch that is not compared. */
export function ofPairs({ exclusion }: ComparisonTable, column: Float64Array): Float64Array {
  const values = column.slice();
  for (let i = 0; i < values.length; i++) if (exclusion[i] !== PAIRED) values[i] = Number.NaN;
  return values;
}

/** The least and the greatest known value. Infinite when there is none. */
export function extentOf(values: ArrayLike<number>): { min: number; max: number } {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

/** Wide enough for the positive values, with some room at each end. */
export function logAxis(label: string, values: number[]): Axis {
  const { min, max } = extentOf(values.filter((value) => value > 0 && Number.isFinite(value)));
  return { label, scale: 'log', ...(min <= max ? { min: min / 1.5, max: max * 1.5 } : { min: 0.1, max: 10 }) };
}

export function bearingAxis(label: string): Axis {
  return { label, scale: 'angle', min: 0, max: 360 };
}

export function categoryAxis(label: string, categories: string[]): Axis {
  return { label, scale: 'category', categories, min: -0.5, max: categories.length - 0.5 };
}

/** A linear axis for the values, with a margin that is made from their span. */
export function axisAround(label: string, values: ArrayLike<number>, marginOf: (span: number) => number): Axis {
  const { min, max } = extentOf(values);
  const margin = marginOf(max - min);
  return { label, scale: 'linear', min: min - margin, max: max + margin };
}
