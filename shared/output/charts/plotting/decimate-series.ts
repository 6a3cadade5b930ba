import type { BandSeries, Continuity, Points, Series } from './chart-definition.ts';
import { type ColumnWindow, decimateLine, isGap, visibleIndices } from './decimate-line.ts';

/** Dots closer than this cover each other. */
const DOT_CELL_PX = 2;
/** A path this short is left whole, which also suits the curves of logarithmic charts. */
const SHORT_PATH_POINTS = 500;

/** The part of a chart that is shown, and its size. Both axes are taken to be linear. */
export interface ChartView extends ColumnWindow {
  minY: number;
  maxY: number;
  heightPx: number;
}

/**
 * The same series with only the points that the view can show. Gaps and north are then NaNs, so a renderer need only
 * lift its pen at each. Call it again after a zoom.
 */
export function decimateSeries<Kind extends Series>(series: Kind, view: ChartView): Kind;
export function decimateSeries(series: Series, view: ChartView): Series {
  switch (series.kind) {
    case 'line':
      return { ...series, ...decimateLine(series, view) };
    case 'band':
      return { ...series, ...decimateBand(series, view) };
    case 'path':
      return series.x.length <= SHORT_PATH_POINTS ? series : { ...series, ...decimatePath(series, view) };
    case 'dots':
      return { ...series, ...decimateDots(series, view) };
    default:
      return series;
  }
}

type Band = Pick<BandSeries, 'x' | 'low' | 'high'> & Continuity;

/** The band's widest extent in each column of pixels. */
export function decimateBand(band: Band, window: ColumnWindow): Pick<Band, 'x' | 'low' | 'high'> {
  const { start, end } = visibleIndices(band.x, window);

  const columnsPerUnit = window.widthPx / (window.maxX - window.minX);
  const [x, low, high]: number[][] = [[], [], []];
  const append = (atX: number, lowY: number, highY: number): void => {
    x.push(atX);
    low.push(lowY);
    high.push(highY);
  };
  let column = Number.NaN;
  let previous = -1;
  for (let i = start; i < end; i++) {
    if (Number.isNaN(band.low[i] + band.high[i])) continue;
    const ownColumn = Math.floor((band.x[i] - window.minX) * columnsPerUnit);
    if (ownColumn === column) {
      const last = x.length - 1;
      low[last] = Math.min(low[last], band.low[i]);
      high[last] = Math.max(high[last], band.high[i]);
    } else {
      if (previous >= 0 && isGap(band, previous, i)) append(band.x[previous], Number.NaN, Number.NaN);
      append(band.x[i], band.low[i], band.high[i]);
    }
    column = ownColumn;
    previous = i;
  }
  return { x: Float64Array.from(x), low: Float64Array.from(low), high: Float64Array.from(high) };
}

/** Keeps a point once it is a pixel away from the last one kept. Far outside the view, coarser steps will do. */
function decimatePath(path: Points, view: ChartView): Points {
  const pixelX = (view.maxX - view.minX) / view.widthPx;
  const pixelY = (view.maxY - view.minY) / view.heightPx;
  let keptX = Number.NaN;
  let keptY = Number.NaN;
  return pointsWhere(path, (atX, atY, i) => {
    if (Number.isNaN(atY) && Number.isNaN(keptY)) return false;
    const outsideX = Math.max(view.minX - atX, atX - view.maxX) / pixelX;
    const outsideY = Math.max(view.minY - atY, atY - view.maxY) / pixelY;
    const stepPx = Math.max(1, outsideX / 2, outsideY / 2);
    const isNear = Math.abs(atX - keptX) < stepPx * pixelX && Math.abs(atY - keptY) < stepPx * pixelY;
    const endsStroke = !Number.isFinite(path.y[i + 1]);
    if (isNear && !endsStroke) return false;
    keptX = atX;
    keptY = atY;
    return true;
  });
}

/** One dot for each cell of the view that holds any, so every outlier stays. */
function decimateDots(dots: Points, view: ChartView): Points {
  const columns = Math.ceil(view.widthPx / DOT_CELL_PX);
  const rows = Math.ceil(view.heightPx / DOT_CELL_PX);
  const taken = new Uint8Array((columns + 1) * (rows + 1));
  return pointsWhere(dots, (atX, atY) => {
    const across = (atX - view.minX) / (view.maxX - view.minX);
    const up = (atY - view.minY) / (view.maxY - view.minY);
    if (!(across >= 0 && across <= 1 && up >= 0 && up <= 1)) return false;
    const cell = Math.floor(up * rows) * (columns + 1) + Math.floor(across * columns);
    if (taken[cell]) return false;
    taken[cell] = 1;
    return true;
  });
}

function pointsWhere({ x, y }: Points, isKept: (x: number, y: number, index: number) => boolean): Points {
  const kept: number[] = [];
  for (let i = 0; i < x.length; i++) if (isKept(x[i], y[i], i)) kept.push(i);
  return { x: Float64Array.from(kept, (i) => x[i]), y: Float64Array.from(kept, (i) => y[i]) };
}
