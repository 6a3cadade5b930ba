import { Chart, type ChartConfiguration, type Point, type PointStyle, type Scale } from 'chart.js';
import annotationPlugin from 'chartjs-plugin-annotation';
import { axisTicks } from '../../shared/output/charts/plotting/axis-ticks.ts';
import type {
  Axis,
  ChartDefinition,
  MarkSeries,
  Series,
} from '../../shared/output/charts/plotting/chart-definition.ts';
import { type PaintedDataset, seriesPainter } from './series-painter.ts';

Chart.register(annotationPlugin);

/** The same on every chart, so that charts over time line up. */
const MARGIN_PX = { left: 58, right: 22 };
const TICK_SPACING_PX = { x: 84, y: 30 };
const FONT = { size: 11 };

/** An empty chart with the definition's axes. `drawPlot` fills it. */
export function plotConfiguration({ x, y }: ChartDefinition): ChartConfiguration {
  return {
    type: 'line',
    data: { datasets: [] },
    plugins: [seriesPainter],
    options: {
      parsing: false,
      events: [],
      layout: { autoPadding: false, padding: { top: 6, right: MARGIN_PX.right } },
      elements: {
        point: { radius: 0 },
        line: { borderWidth: 1.25, borderCapStyle: 'round', borderJoinStyle: 'bevel' },
      },
      scales: { x: scaleOptions(x, 'x'), y: scaleOptions(y, 'y') },
      plugins: { legend: { display: false } },
    },
  };
}

function scaleOptions(axis: Axis, direction: 'x' | 'y'): object {
  let labels = new Map<number, string>();
  return {
    type: axis.scale === 'log' ? 'logarithmic' : 'linear',
    title: { display: axis.label !== '', text: axis.label, font: FONT, padding: 0 },
    grid: { drawOnChartArea: axis.scale !== 'category', tickLength: 4 },
    ticks: { font: FONT, maxRotation: 0, autoSkip: false, callback: (value: number) => labels.get(value) },
    afterBuildTicks(scale: Scale): void {
      const lengthPx = direction === 'x' ? scale.chart.width - MARGIN_PX.left : scale.chart.height - MARGIN_PX.right;
      const ticks = axisTicks(
        { ...axis, min: scale.min, max: scale.max },
        Math.max(3, lengthPx / TICK_SPACING_PX[direction]),
      );
      labels = new Map(ticks.map(({ value, label }) => [value, label]));
      scale.ticks = ticks.map(({ value }) => ({ value }));
    },
    afterFit(scale: Scale): void {
      if (direction === 'y') scale.width = MARGIN_PX.left;
      else Object.assign(scale, { paddingLeft: 0, paddingRight: 0 });
    },
  };
}

const DASHES_PX = [6, 4];
const MARK_STYLES: Record<MarkSeries['shape'], PointStyle> = {
  circle: 'circle',
  square: 'rect',
  diamond: 'rectRot',
  down: 'triangle',
};

/** The datasets that draw one decimated series. Only the first has its label. */
export function datasetsOf(series: Series, colour: string): PaintedDataset[] {
  const base = { label: series.label, borderColor: colour, backgroundColor: colour, pointStyle: 'line' } as const;
  const area = { ...base, pointStyle: 'rect', borderWidth: 0 } as const;
  switch (series.kind) {
    case 'line':
    case 'path':
      return [{ ...base, data: [], painted: series, borderDash: series.dashed ? DASHES_PX : [] }];
    case 'band':
      return [
        { ...area, data: points(series.x, series.high), backgroundColor: `${colour}38`, fill: '+1' },
        { ...area, label: '', data: points(series.x, series.low) },
      ];
    case 'dots':
      return [{ ...base, pointStyle: 'circle', data: [], painted: series }];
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
