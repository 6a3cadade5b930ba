import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { longestStepS } from '../../../../shared/math/series/sampling.ts';
import { sliceRows, type Table } from '../../../../shared/math/series/table.ts';
import {
  type ColumnWindow,
  decimateLine,
  type Line,
  visibleIndices,
} from '../../../../shared/output/charts/plotting/decimate-line.ts';
import type { Range } from '../../../plot/axis-range.ts';
import type { LiveComparison } from '../../../state/live/live-comparison.ts';

/** The predicted band holds about 95% of the differences. */
const BAND_SIGMAS = 2;
/** Rows from which a source's usual interval is judged. */
const RECENT_ROWS = 64;

/** `x` is seconds before the end of the window. The pen lifts at a NaN in `y`. */
export type Points = { x: number; y: number }[];

/** In the order of the chart's datasets. The first is drawn on top. */
export const STRIP_LINES = ['azimuth', 'heading', 'difference', 'bandHigh', 'bandLow', 'speed'] as const;
export type StripLines = Record<(typeof STRIP_LINES)[number], Points>;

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

/** Few and far apart, so that an axis seldom changes. Each quarter of an arc is a round number. */
const ARCS_DEG = [40, 120];
const WHOLE_TURN = { min: 0, max: 360 };
const DIFFERENCE_LIMITS_DEG = [1, 2, 5, 10, 20, 45, 90, 180];
const EMPTY_LIMIT_DEG = 5;
/** The share of the drawn differences that the axis must hold: one spike must not flatten the rest. */
const SHARE_ON_AXIS = 0.99;
const SPEED_STEP = 5;

/** The axis of the difference reaches beyond `shownDeg`, so that a limit there can be seen. */
export function stripRanges(lines: StripLines, shownDeg = 0): Record<'angle' | 'difference' | 'speed', Range> {
  const limitDeg = Math.max(
    differenceLimitDeg(lines.difference),
    DIFFERENCE_LIMITS_DEG.find((deg) => deg > shownDeg) ?? 180,
  );
  const fastest = lines.speed.reduce((most, { y }) => Math.max(most, y || 0), 1);
  return {
    angle: angleRange([...lines.azimuth, ...lines.heading]),
    difference: { min: -limitDeg, max: limitDeg },
    speed: { min: 0, max: Math.ceil(fastest / SPEED_STEP) * SPEED_STEP },
  };
}

/** Adds whole turns to the angles, so that a line runs through north on an axis such as 340° to 380°. */
export function turnInto(points: Points, range: Range): void {
  if (range === WHOLE_TURN) return;
  const middleDeg = (range.min + range.max) / 2;
  for (const point of points) point.y = middleDeg + wrap180Deg(point.y - middleDeg);
}

/** On a steady course the axis closes in on it. */
function angleRange(points: Points): Range {
  const firstDeg = points.find(({ y }) => !Number.isNaN(y))?.y ?? Number.NaN;
  let [lowDeg, highDeg] = [firstDeg, firstDeg];
  for (const { y } of points) {
    if (Number.isNaN(y)) continue;
    const angleDeg = firstDeg + wrap180Deg(y - firstDeg);
    lowDeg = Math.min(lowDeg, angleDeg);
    highDeg = Math.max(highDeg, angleDeg);
  }
  const ranges = ARCS_DEG.map((arcDeg) => {
    const middleDeg = (arcDeg / 4) * Math.round((lowDeg + highDeg) / 2 / (arcDeg / 4));
    return { min: middleDeg - arcDeg / 2, max: middleDeg + arcDeg / 2 };
  });
  return ranges.find(({ min, max }) => min < lowDeg && highDeg < max) ?? WHOLE_TURN;
}

function differenceLimitDeg(difference: Points): number {
  const allowed = (1 - SHARE_ON_AXIS) * difference.length;
  const beyond = (limitDeg: number): number => difference.reduce((n, { y }) => n + Number(Math.abs(y) > limitDeg), 0);
  const fitting = DIFFERENCE_LIMITS_DEG.find((limitDeg) => beyond(limitDeg) <= allowed);
  return (difference.length > 0 && fitting) || EMPTY_LIMIT_DEG;
}
