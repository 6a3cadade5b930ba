import type { ChartDataset, Plugin, Point, PointStyle } from 'chart.js';
import type { DotSeries, MarkSeries, Series } from '../../../shared/report/chart-definition.ts';

const DOT_PX = { plain: 2.5, bold: 3.5 };
const DASHES_PX = [6, 4];
const MARK_STYLES: Record<MarkSeries['shape'], PointStyle> = {
  circle: 'circle',
  square: 'rect',
  diamond: 'rectRot',
  down: 'triangle',
};

export type PlotDataset = ChartDataset & { dots?: DotSeries };

/** The datasets that draw one decimated series. Only the first has its label. */
export function datasetsOf(series: Series, colour: string): PlotDataset[] {
  const base = { label: series.label, borderColor: colour, backgroundColor: colour, pointStyle: 'line' } as const;
  const area = { ...base, pointStyle: 'rect', borderWidth: 0 } as const;
  switch (series.kind) {
    case 'line':
      return [{ ...base, data: points(series.x, series.y), borderDash: series.dashed ? DASHES_PX : [] }];
    case 'path':
      return [
        { ...base, data: points(series.x, series.y), borderWidth: 2, borderDash: series.dashed ? DASHES_PX : [] },
      ];
    case 'band':
      return [
        { ...area, data: points(series.x, series.high), backgroundColor: `${colour}38`, fill: '+1' },
        { ...area, label: '', data: points(series.x, series.low) },
      ];
    case 'dots':
      return [{ ...base, pointStyle: 'circle', data: [], dots: series }];
    case 'marks':
      return [
        {
          ...base,
          data: series.marks.map(({ x, y }) => ({ x, y })),
          showLine: false,
          pointRadius: 5,
          pointStyle: MARK_STYLES[series.shape],
          pointRotation: series.shape === 'down' ? 180 : 0,
        },
        { ...base, label: '', data: series.marks.flatMap(({ x, low, high }) => stroke([x, low], [x, high])) },
      ];
    case 'bars': {
      const half = series.width / 2;
      const data = series.bars.flatMap(({ x, y }) => stroke([x - half, y], [x + half, y]));
      return [{ ...area, data, backgroundColor: `${colour}cc`, fill: 'origin' }];
    }
  }
}

function points(x: Float64Array, y: Float64Array): Point[] {
  // Chart.js bisects on x to find what is visible, so only y may be unknown.
  return Array.from(y, (atY, i) => ({ x: Number.isNaN(x[i]) ? 0 : x[i], y: atY }));
}

/** One straight line, after which the pen lifts. */
function stroke(from: [number, number?], to: [number, number?]): Point[] {
  return [from, to, [to[0]]].map(([x, y = Number.NaN]) => ({ x: x as number, y }));
}

/** Chart.js builds an element for every point, which is too slow for a cloud of them. */
export const dotPainter: Plugin = {
  id: 'dots',
  afterDatasetDraw({ ctx, data, scales }, { index }) {
    const { dots, backgroundColor } = data.datasets[index] as PlotDataset;
    if (!dots) return;
    const sizePx = dots.bold ? DOT_PX.bold : DOT_PX.plain;
    ctx.fillStyle = backgroundColor as string;
    for (let i = 0; i < dots.x.length; i++) {
      const left = scales.x.getPixelForValue(dots.x[i]) - sizePx / 2;
      ctx.fillRect(left, scales.y.getPixelForValue(dots.y[i]) - sizePx / 2, sizePx, sizePx);
    }
  },
};
