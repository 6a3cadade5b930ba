import type { Chart, ChartArea } from 'chart.js';
import type { AnnotationOptions } from 'chartjs-plugin-annotation';
import { LatestResult } from '../../shared/math/series/latest-result.ts';
import { extentOf } from '../../shared/output/charts/chart-source.ts';
import type { Axis, ChartDefinition, Series } from '../../shared/output/charts/plotting/chart-definition.ts';
import { type ChartView, decimateSeries } from '../../shared/output/charts/plotting/decimate-series.ts';
import type { Palette } from '../preferences/theme.ts';
import { type Range, rangeBetween } from './axis-range.ts';
import { roleColour } from './plot-colours.ts';
import { datasetsOf } from './plot-configuration.ts';

const FITTED_MARGIN_SHARE = 0.08;
const MOST_RULE_CHARACTERS = 28;

const latestDecimated = new LatestResult<Series>();
const latestFrame = new LatestResult<PlotFrame>();

/** Without `y`, the chart fits the lines that are in view. */
export interface Zoom {
  x: Range;
  y?: Range;
}

/** A stretch of the x axis that is tinted. */
export interface Shade extends Range {
  label: string;
  colour: keyof Palette;
}

export interface PlotContent {
  definition: ChartDefinition;
  zoom: Zoom | null;
  /** The labels of the series that the user switched off. */
  hidden: string[];
  shades: Shade[];
}

/** Where a chart was drawn, and the ranges that it shows. */
export interface PlotFrame {
  area: ChartArea;
  x: Axis;
  y: Axis;
}

/** Draws only as many points as the chart has pixels for, so a zoom takes as long for a day as for a minute. */
export function drawPlot(chart: Chart, content: PlotContent, colours: Palette): PlotFrame {
  const { definition, zoom, hidden } = content;
  const { width: widthPx, height: heightPx } = chart.chartArea;
  let x = { ...definition.x, ...zoom?.x };
  let y = { ...definition.y, ...zoom?.y };
  if (definition.equalScales) {
    const unitsPerPx = Math.max((x.max - x.min) / widthPx, (y.max - y.min) / heightPx);
    [x, y] = [widened(x, unitsPerPx * widthPx), widened(y, unitsPerPx * heightPx)];
  }
  const view = { minX: x.min, maxX: x.max, minY: y.min, maxY: y.max, widthPx, heightPx };
  const series = definition.series.filter(({ label }) => !hidden.includes(label)).map((one) => decimated(one, view));
  if (zoom && !zoom.y) y = fitted(y, series);
  const layout = JSON.stringify([x, y, chart.chartArea, definition.rules, series.length]);
  return latestFrame.of(chart, [layout, colours, content.shades, ...series], () =>
    paint(chart, content, { x, y, series }, colours),
  );
}

type Shown = Pick<ChartDefinition, 'x' | 'y' | 'series'>;

function paint(chart: Chart, content: PlotContent, { x, y, series }: Shown, colours: Palette): PlotFrame {
  // Chart.js draws the last dataset first unless each states its order.
  chart.data.datasets = series.flatMap((one, i) =>
    datasetsOf(one, roleColour(one.colour, colours)).map((dataset) => ({ ...dataset, order: -i })),
  );
  const { scales = {}, plugins = {} } = chart.config.options ?? {};
  Object.assign(scales.x ?? {}, { min: x.min, max: x.max });
  Object.assign(scales.y ?? {}, { min: y.min, max: y.max });
  plugins.annotation = { annotations: annotationsOf(content, series, colours) };
  chart.update();
  return { area: { ...chart.chartArea }, x, y };
}

/** A change of settings leaves most series with the columns that they had. */
function decimated(series: Series, view: ChartView): Series {
  if (series.kind !== 'line' && series.kind !== 'path' && series.kind !== 'band') return decimateSeries(series, view);
  const column = series.kind === 'band' ? series.high : series.y;
  const shown = series.kind === 'path' ? Object.values(view) : [view.minX, view.maxX, view.widthPx];
  return latestDecimated.of(column, [series.x, series.label, series.colour, ...shown], () =>
    decimateSeries(series, view),
  );
}

function widened(axis: Axis, span: number): Axis {
  const middle = (axis.min + axis.max) / 2;
  return { ...axis, min: middle - span / 2, max: middle + span / 2 };
}

/** Never wider than the definition's own range, which already leaves out the wildest values. */
function fitted(axis: Axis, series: Series[]): Axis {
  const extents = series.flatMap((one) => ('y' in one ? [extentOf(one.y)] : []));
  const [min, max] = [Math.min(...extents.map(({ min }) => min)), Math.max(...extents.map(({ max }) => max))];
  const padded = rangeBetween({ ...axis, min, max }, -FITTED_MARGIN_SHARE, 1 + FITTED_MARGIN_SHARE);
  const tight = { min: Math.max(axis.min, padded.min), max: Math.min(axis.max, padded.max) };
  return tight.max > tight.min ? { ...axis, ...tight } : axis;
}

function annotationsOf({ definition, shades }: PlotContent, series: Series[], colours: Palette): AnnotationOptions[] {
  const text = { display: true, color: colours.text, font: { size: 11, weight: 'normal' }, padding: 2 } as const;
  const halo = { textStrokeColor: colours.surface, textStrokeWidth: 5 };
  const tints = shades.map(
    ({ min, max, label, colour }): AnnotationOptions => ({
      type: 'box',
      drawTime: 'beforeDatasetsDraw',
      xMin: min,
      xMax: max,
      borderWidth: min === max ? 2 : 0,
      borderColor: colours[colour],
      backgroundColor: `${colours[colour]}26`,
      label: { ...text, ...halo, content: label, position: 'start', drawTime: 'afterDatasetsDraw' },
    }),
  );
  const rules = (definition.rules ?? []).map(
    ({ x, label }): AnnotationOptions => ({
      type: 'line',
      scaleID: 'x',
      value: x,
      borderWidth: 1,
      borderDash: [3, 3],
      borderColor: colours.textMuted,
      label: {
        ...text,
        content: label.slice(0, MOST_RULE_CHARACTERS),
        position: 'start',
        backgroundColor: colours.surface,
      },
    }),
  );
  const bars = series.flatMap((one) => (one.kind === 'bars' ? one.bars : []));
  const barTexts = bars.flatMap(({ x, y, text: content }): AnnotationOptions[] =>
    content ? [{ ...text, type: 'label', content, xValue: x, yValue: y, yAdjust: -9 }] : [],
  );
  return [...tints, ...rules, ...barTexts];
}
