import { Chart, type ChartConfiguration, type Scale } from 'chart.js';
import annotationPlugin from 'chartjs-plugin-annotation';
import { axisTicks } from '../../shared/output/charts/plotting/axis-ticks.ts';
import type { Axis, ChartDefinition } from '../../shared/output/charts/plotting/chart-definition.ts';
import { seriesPainter } from './series-painter.ts';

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
      plugins: { legend: { display: false }, tooltip: { enabled: false } },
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
