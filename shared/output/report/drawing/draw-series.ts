import type {
  Axis,
  BandSeries,
  BarSeries,
  MarkSeries,
  PathSeries,
  Series,
} from '../../charts/plotting/chart-definition.ts';
import { coordinates, dotAt, INK, polygon, rectangle, SERIES_COLOURS, type Shape, segment } from './shapes.ts';

export const LABEL_PT = 7.5;
const LINE_PT = 0.7;
const CURVE_PT = 1.2;
const DOT_PT = 1.8;
const MARK_RADIUS_PT = 3;
/** Small enough to leave a square at the same place visible around it. */
const CIRCLE_PT = 4.6;
const BAND_OPACITY = 0.25;

/** From the data's units to points. */
export interface Projection {
  x(value: number): number;
  y(value: number): number;
}

export function drawSeries(series: Series, to: Projection): Shape[] {
  const colour = SERIES_COLOURS[series.colour];
  switch (series.kind) {
    case 'line':
    case 'path': {
      const width = series.kind === 'line' ? LINE_PT : CURVE_PT;
      return [{ kind: 'path', outline: lineOutline(series, to), stroke: colour, width, dashed: series.dashed }];
    }
    case 'dots': {
      const outline = Array.from(series.x, (x, i) => dotAt(to.x(x), to.y(series.y[i]))).join('');
      return [{ kind: 'path', outline, stroke: colour, width: series.bold ? 2 * DOT_PT : DOT_PT }];
    }
    case 'band':
      return [{ kind: 'path', outline: bandOutline(series, to), fill: colour, opacity: BAND_OPACITY }];
    case 'marks':
      return drawMarks(series, to);
    case 'bars':
      return drawBars(series, to);
  }
}

/** A small sample of the series, centred on a point, for the legend. */
export function drawSwatch(series: Series, x: number, y: number): Shape[] {
  const colour = SERIES_COLOURS[series.colour];
  switch (series.kind) {
    case 'line':
    case 'path':
      return [
        { kind: 'path', outline: segment(x - 5, y, x + 5, y), stroke: colour, width: 1.4, dashed: series.dashed },
      ];
    case 'dots':
      return [{ kind: 'path', outline: dotAt(x, y), stroke: colour, width: 4.5 }];
    case 'marks':
      return [drawSymbol(series, x, y)];
    default: {
      const outline = rectangle({ left: x - 5, top: y - 3, width: 10, height: 6 });
      return [{ kind: 'path', outline, fill: colour, opacity: series.kind === 'band' ? BAND_OPACITY : 1 }];
    }
  }
}

function lineOutline({ x, y }: { x: Float64Array; y: Float64Array }, to: Projection): string {
  let outline = '';
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(y[i])) continue;
    outline += `${i === 0 || Number.isNaN(y[i - 1]) ? 'M' : 'L'}${coordinates(to.x(x[i]), to.y(y[i]))}`;
  }
  return outline;
}

function bandOutline({ x, low, high }: BandSeries, to: Projection): string {
  let outline = '';
  let stretch: number[] = [];
  for (let i = 0; i <= x.length; i++) {
    if (i < x.length && !Number.isNaN(low[i])) stretch.push(i);
    else if (stretch.length > 0) {
      const edge = (values: Float64Array): [number, number][] => stretch.map((k) => [to.x(x[k]), to.y(values[k])]);
      outline += polygon([...edge(high), ...edge(low).reverse()]);
      stretch = [];
    }
  }
  return outline;
}

function drawMarks(series: MarkSeries, to: Projection): Shape[] {
  return series.marks.flatMap(({ x, y, low = Number.NaN, high = Number.NaN }): Shape[] => {
    const at = to.x(x);
    const symbol = drawSymbol(series, at, to.y(y));
    if (Number.isNaN(low + high)) return [symbol];
    const caps = [low, high].map((end) => segment(at - 2.5, to.y(end), at + 2.5, to.y(end))).join('');
    const outline = segment(at, to.y(low), at, to.y(high)) + caps;
    return [{ kind: 'path', outline, stroke: SERIES_COLOURS[series.colour], width: 0.8 }, symbol];
  });
}

const SYMBOL_CORNERS = {
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  diamond: [0, -1.2, 1.2, 0, 0, 1.2, -1.2, 0],
  down: [-1.1, -0.8, 1.1, -0.8, 0, 1.1],
};

function drawSymbol({ shape, colour }: MarkSeries, x: number, y: number): Shape {
  const ink = SERIES_COLOURS[colour];
  if (shape === 'circle') return { kind: 'path', outline: dotAt(x, y), stroke: ink, width: CIRCLE_PT };
  const offsets = SYMBOL_CORNERS[shape].map((offset) => offset * MARK_RADIUS_PT);
  const corners = offsets.flatMap((offset, i): [number, number][] => (i % 2 ? [] : [[x + offset, y + offsets[i + 1]]]));
  return { kind: 'path', outline: polygon(corners), fill: ink };
}

function drawBars({ bars, width, colour }: BarSeries, to: Projection): Shape[] {
  const boxes = bars.map(({ x, y }) => {
    const left = to.x(x - width / 2);
    return rectangle({ left, top: to.y(y), width: to.x(x + width / 2) - left, height: to.y(0) - to.y(y) });
  });
  const style = { kind: 'text', size: LABEL_PT, colour: INK.text, anchor: 'middle' } as const;
  return [
    { kind: 'path', outline: boxes.join(''), fill: SERIES_COLOURS[colour] },
    ...bars.flatMap(({ x, y, text }) => (text ? [{ ...style, text, x: to.x(x), y: to.y(y) - 3 }] : [])),
  ];
}

/** Few enough that the edges of a day of stop and go do not black out what is under them. */
const COLUMNS = 110;

/** The mean of each edge in each column. On paper a dense line hides the band, so these are drawn over it. */
export function bandEdges(band: BandSeries, { min, max }: Axis): PathSeries[] {
  return [band.low, band.high].map((edge) => {
    const [counts, sumsX, sumsY] = [0, 1, 2].map(() => new Float64Array(COLUMNS));
    for (let i = 0; i < edge.length; i++) {
      const column = Math.floor(((band.x[i] - min) / (max - min)) * COLUMNS);
      if (Number.isNaN(edge[i]) || column < 0 || column >= COLUMNS) continue;
      counts[column]++;
      sumsX[column] += band.x[i];
      sumsY[column] += edge[i];
    }
    const [x, y] = [sumsX, sumsY].map((sums) => sums.map((sum, column) => sum / counts[column]));
    return { kind: 'path', label: '', colour: band.colour, x, y };
  });
}
