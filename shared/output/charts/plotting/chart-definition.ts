/** What a colour stands for. Each renderer maps the roles to its own theme. */
export type ColourRole =
  | 'azimuth'
  | 'heading'
  | 'difference'
  | 'refined'
  | 'prediction'
  | 'speed'
  | 'reference'
  | 'muted'
  /** Five ordered classes of a size, from the smallest to the largest. */
  | `level${1 | 2 | 3 | 4 | 5}`;

export interface Axis {
  /** With its unit, such as `Speed (m/s)`. */
  label: string;
  /**
   * `utc` is Unix seconds; `elapsed` is seconds, labelled from `originS`; `angle` wants ticks at multiples of 45°.
   * `category` puts `categories[i]` at the value i.
   */
  scale: 'linear' | 'log' | 'utc' | 'elapsed' | 'angle' | 'category';
  /** The range before any zoom. Data may lie outside it, and is then clipped. */
  min: number;
  max: number;
  originS?: number;
  categories?: string[];
}

interface SeriesLook {
  /** For the legend. An empty label stays out of it. */
  label: string;
  colour: ColourRole;
}

export type Points = Record<'x' | 'y', Float64Array>;

/** Where a line or a band breaks. */
export interface Continuity {
  /** A longer step in `x` is a gap. */
  longestStep?: number;
  /** A NaN alone is no gap, so a device that skips a value now and then is not drawn in shreds. */
  skipsUnknown?: boolean;
}

/** `x` never falls. The pen lifts at a NaN in `y`. */
export interface LineSeries extends SeriesLook, Points, Continuity {
  kind: 'line';
  /** Set when `y` is an angle in [wrapsFromDeg, wrapsFromDeg + 360). */
  wrapsFromDeg?: 0 | -180;
  dashed?: boolean;
}

/** The area between two lines. `x` never falls, and the area breaks at a NaN. */
export interface BandSeries extends SeriesLook, Continuity {
  kind: 'band';
  x: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

/** A line that may run in any direction, such as a track or a fitted curve. The pen lifts at a NaN. */
export interface PathSeries extends SeriesLook, Points {
  kind: 'path';
  dashed?: boolean;
}

/** A cloud of small dots, in any order. */
export interface DotSeries extends SeriesLook, Points {
  kind: 'dots';
  /** About twice as wide. */
  bold?: boolean;
}

export interface Mark {
  x: number;
  y: number;
  /** The ends of an error bar. */
  low?: number;
  high?: number;
}

/** A few large symbols. `down` is a triangle that points down, for an upper bound. */
export interface MarkSeries extends SeriesLook {
  kind: 'marks';
  shape: 'circle' | 'square' | 'diamond' | 'down';
  marks: Mark[];
}

/** Upright bars from zero, each centred on its `x`, with its `text` above it. */
export interface BarSeries extends SeriesLook {
  kind: 'bars';
  /** In the units of the x axis. */
  width: number;
  bars: { x: number; y: number; text?: string }[];
}

export type Series = LineSeries | BandSeries | PathSeries | DotSeries | MarkSeries | BarSeries;

/** A chart as plain data, for any renderer. The series hold every sample: draw them through `decimateSeries`. */
export interface ChartDefinition {
  title: string;
  /** How to read it, in a sentence or two. */
  caption: string;
  x: Axis;
  y: Axis;
  /** In drawing order, the first at the back. */
  series: Series[];
  /** Upright rules with a short label, such as the user's markers. */
  rules?: { x: number; label: string }[];
  /** A unit is as long on one axis as on the other, as on a map. */
  equalScales?: boolean;
}
