import { longestStepS } from '../../../../shared/math/series/sampling.ts';
import { sliceRows, type Table } from '../../../../shared/math/series/table.ts';
import {
  type ColumnWindow,
  decimateLine,
  type Line,
  visibleIndices,
} from '../../../../shared/output/charts/plotting/decimate-line.ts';
import type { LiveComparison } from '../../../state/live/live-comparison.ts';

/** The predicted band holds about 95% of the differences. */
const BAND_SIGMAS = 2;
/** Rows from which a source's usual interval is judged. */
const RECENT_ROWS = 64;

/** `x` is seconds before the end of the window. The pen lifts at a NaN in `y`. */
export type Points = { x: number; y: number }[];

export interface StripLines {
  azimuth: Points;
  heading: Points;
  difference: Points;
  bandHigh: Points;
  bandLow: Points;
  speed: Points;
}

export interface StripWindow {
  endS: number;
  spanS: number;
  columns: number;
}

/** What the scrolling charts draw. The number of points depends on the columns, not on the data rate. */
export function stripLines(live: LiveComparison, { endS, spanS, columns }: StripWindow, perMps: number): StripLines {
  // Columns are fixed in time, so that a decimated line scrolls without shimmering.
  const columnS = spanS / columns;
  const minX = Math.floor((endS - spanS) / columnS) * columnS;
  const window = { minX, maxX: minX + spanS + columnS, widthPx: columns + 1 };
  const draw = (line: Line): Points => {
    const longestStep = longestStepS(line.x.subarray(-RECENT_ROWS));
    const { x, y } = decimateLine({ ...line, longestStep }, window);
    const points: Points = [];
    for (let i = 0; i < x.length; i++) points.push({ x: x[i] - endS, y: y[i] });
    return points;
  };

  const epochs = visibleRows(live.epochs.view(), window);
  const headings = visibleRows(live.chosen.headings.view(), window);
  const pairs = visibleRows(live.differences.view(), window);
  const sigmaMagDeg = live.sigmaMagDeg || 0;
  const bandDeg = pairs.predictedDeg.map((deg) => BAND_SIGMAS * Math.sqrt(deg ** 2 + sigmaMagDeg ** 2));
  const bandHigh = draw({ x: pairs.timeS, y: bandDeg });
  return {
    azimuth: draw({ x: epochs.timeS, y: epochs.azimuthDeg, wrapsFromDeg: 0 }),
    heading: draw({ x: headings.timeS, y: headings.headingDeg, wrapsFromDeg: 0 }),
    difference: draw({
      x: pairs.timeS,
      y: pairs.differenceDeg.map((deg) => live.chosen.shownDeg(deg)),
      wrapsFromDeg: -180,
    }),
    bandHigh,
    bandLow: bandHigh.map(({ x, y }) => ({ x, y: -y })),
    speed: draw({ x: epochs.timeS, y: epochs.speedMps.map((speedMps) => speedMps * perMps) }),
  };
}

function visibleRows<Column extends string>(table: Table<Column | 'timeS'>, window: ColumnWindow): typeof table {
  const { start, end } = visibleIndices(table.timeS, window);
  return sliceRows(table, start, end);
}
