import type { Chart, ChartDataset, Plugin } from 'chart.js';
import type { DotSeries, LineSeries, PathSeries } from '../../shared/output/charts/plotting/chart-definition.ts';

const DOT_PX = { plain: 2.5, bold: 3.5 };
const WIDTH_PX = { line: 1.25, path: 2 };
/** Without a graphics card, a dense line is drawn many times faster if it is one pixel wide. */
const MOST_POINTS_OF_WIDE_LINE = 1200;

export type PaintedDataset = ChartDataset & { painted?: DotSeries | LineSeries | PathSeries; borderDash?: number[] };

/** Chart.js builds an element for every point, which is too slow for thousands. It draws the axes and the few marks. */
export const seriesPainter: Plugin = {
  id: 'series',
  afterDatasetDraw(chart, { index }) {
    const { painted, backgroundColor, borderDash = [] } = chart.data.datasets[index] as PaintedDataset;
    if (!painted) return;
    const { ctx, chartArea: area } = chart;
    ctx.save();
    ctx.fillStyle = ctx.strokeStyle = backgroundColor as string;
    if (painted.kind === 'dots') paintDots(chart, painted);
    else {
      ctx.beginPath();
      ctx.rect(area.left, area.top - 1, area.width, area.height + 2);
      ctx.clip();
      ctx.setLineDash(borderDash);
      paintLine(chart, painted);
    }
    ctx.restore();
  },
};

function paintDots({ ctx, scales }: Chart, { x, y, bold }: DotSeries): void {
  const sizePx = bold ? DOT_PX.bold : DOT_PX.plain;
  for (let i = 0; i < x.length; i++) {
    const left = scales.x.getPixelForValue(x[i]) - sizePx / 2;
    ctx.fillRect(left, scales.y.getPixelForValue(y[i]) - sizePx / 2, sizePx, sizePx);
  }
}

function paintLine({ ctx, scales }: Chart, { kind, x, y }: LineSeries | PathSeries): void {
  const lineWidth = x.length > MOST_POINTS_OF_WIDE_LINE ? 1 : WIDTH_PX[kind];
  Object.assign(ctx, { lineWidth, lineCap: 'round', lineJoin: 'bevel' });
  ctx.beginPath();
  let lifted = true;
  for (let i = 0; i < x.length; i++) {
    const known = !Number.isNaN(x[i] + y[i]);
    if (known) ctx[lifted ? 'moveTo' : 'lineTo'](scales.x.getPixelForValue(x[i]), scales.y.getPixelForValue(y[i]));
    lifted = !known;
  }
  ctx.stroke();
}
