import { axisTicks } from '../../charts/plotting/axis-ticks.ts';
import type { Axis, ChartDefinition, Series } from '../../charts/plotting/chart-definition.ts';
import { decimateSeries } from '../../charts/plotting/decimate-series.ts';
import { bandEdges, drawSeries, drawSwatch, LABEL_PT, type Projection } from './draw-series.ts';
import { type Box, INK, rectangle, type Shape, segment } from './shapes.ts';

/** Room for the axes. The same on every chart, so that charts over time line up. */
const MARGIN_PT = { left: 44, right: 12, top: 6, bottom: 28 };
const LEGEND_ROW_PT = 12;
const SWATCH_PT = 14;
const X_TICK_SPACING_PT = 52;
const Y_TICK_SPACING_PT = 20;
/** Finer than a printer's eye for thin lines, and small enough for a mail attachment. */
const PIXELS_PER_PT = 1.5;
/** An SVG viewer chooses its own font, so labels are spaced by a generous mean width. */
const CHARACTER_EMS = 0.53;
/** Viewers mishandle huge coordinates, so what lies further than this many plot sizes away is drawn nearer. */
const FARTHEST_PLOTS = 50;

const LABEL = { kind: 'text', size: LABEL_PT, colour: INK.quiet } as const;
const NAME = { ...LABEL, colour: INK.text } as const;

/** The chart without its title and caption, as shapes that fill the box. PDF and SVG both draw these. */
export function drawChart(chart: ChartDefinition, box: Box): Shape[] {
  const left = box.left + MARGIN_PT.left;
  const width = box.width - MARGIN_PT.left - MARGIN_PT.right;
  const legend = drawLegend(chart.series, { ...box, left, width });
  const top = box.top + legend.height + MARGIN_PT.top;
  const plot = { left, top, width, height: box.top + box.height - MARGIN_PT.bottom - top };
  const { x, y } = chart.equalScales ? withEqualScales(chart, plot) : chart;
  const to: Projection = { x: scaleOf(x, left, width), y: scaleOf(y, top + plot.height, -plot.height) };
  const pixels = { widthPx: width * PIXELS_PER_PT, heightPx: plot.height * PIXELS_PER_PT };
  const view = { minX: x.min, maxX: x.max, minY: y.min, maxY: y.max, ...pixels };
  const edges = chart.series.flatMap((series) => (series.kind === 'band' ? bandEdges(series, x) : []));
  const data = [...chart.series, ...edges].flatMap((series) => drawSeries(decimateSeries(series, view), to));
  const visible = data.filter((shape) => shape.kind !== 'path' || shape.outline !== '');
  return [
    ...legend.shapes,
    ...drawAxes(x, y, plot, to),
    { kind: 'clip', box: plot, shapes: [...visible, ...drawRules(chart, plot, to)] },
    { kind: 'path', outline: rectangle(plot), stroke: INK.rule, width: 0.6 },
  ];
}

function scaleOf(axis: Axis, startPt: number, lengthPt: number): (value: number) => number {
  const warp = axis.scale === 'log' ? Math.log : Number;
  const from = warp(axis.min);
  const span = warp(axis.max) - from;
  return (value) =>
    startPt + lengthPt * Math.max(-FARTHEST_PLOTS, Math.min(FARTHEST_PLOTS, (warp(value) - from) / span));
}

function withEqualScales({ x, y }: ChartDefinition, plot: Box): { x: Axis; y: Axis } {
  const unitsPerPt = Math.max((x.max - x.min) / plot.width, (y.max - y.min) / plot.height);
  const widened = (axis: Axis, lengthPt: number): Axis => {
    const middle = (axis.min + axis.max) / 2;
    return { ...axis, min: middle - (unitsPerPt * lengthPt) / 2, max: middle + (unitsPerPt * lengthPt) / 2 };
  };
  return { x: widened(x, plot.width), y: widened(y, plot.height) };
}

function drawAxes(x: Axis, y: Axis, plot: Box, to: Projection): Shape[] {
  const bottom = plot.top + plot.height;
  const xTicks = axisTicks(x, plot.width / (x.scale === 'utc' || x.scale === 'elapsed' ? X_TICK_SPACING_PT : 30));
  const yTicks = axisTicks(y, plot.height / Y_TICK_SPACING_PT);
  const grid = [
    ...(x.scale === 'category' ? [] : xTicks).map(({ value }) => segment(to.x(value), plot.top, to.x(value), bottom)),
    ...yTicks.map(({ value }) => segment(plot.left, to.y(value), plot.left + plot.width, to.y(value))),
  ];
  const widest = Math.max(0, ...xTicks.map(({ label }) => labelWidthPt(label)));
  const labelEvery = Math.max(1, Math.ceil((widest * xTicks.length) / plot.width));
  const labelled = xTicks.filter((_, i) => i % labelEvery === 0);
  const title = { ...NAME, anchor: 'middle' } as const;
  const below = { ...LABEL, anchor: 'middle', y: bottom + 11 } as const;
  const beside = { ...LABEL, anchor: 'end', x: plot.left - 4 } as const;
  return [
    { kind: 'path', outline: grid.join(''), stroke: INK.grid, width: 0.5 },
    ...labelled.map(({ value, label }) => ({ ...below, text: label, x: to.x(value) })),
    ...yTicks.map(({ value, label }) => ({ ...beside, text: label, y: to.y(value) + 2.6 })),
    { ...title, text: x.label, x: plot.left + plot.width / 2, y: bottom + 23 },
    { ...title, text: y.label, x: plot.left - MARGIN_PT.left + 8, y: plot.top + plot.height / 2, upright: true },
  ];
}

function drawLegend(all: Series[], box: Box): { shapes: Shape[]; height: number } {
  const labelled = all.filter((series) => series.label !== '');
  const shapes: Shape[] = [];
  let row = 0;
  let x = box.left;
  for (const series of labelled) {
    const width = SWATCH_PT + labelWidthPt(series.label);
    if (x > box.left && x + width > box.left + box.width) {
      row++;
      x = box.left;
    }
    const y = box.top + (row + 0.5) * LEGEND_ROW_PT;
    shapes.push(...drawSwatch(series, x + 5, y), { ...NAME, text: series.label, x: x + SWATCH_PT, y: y + 2.6 });
    x += width + 10;
  }
  return { shapes, height: labelled.length > 0 ? (row + 1) * LEGEND_ROW_PT : 0 };
}

/** A label that would run into the one before is left out. */
function drawRules({ rules = [] }: ChartDefinition, plot: Box, to: Projection): Shape[] {
  let freeFrom = Number.NEGATIVE_INFINITY;
  return rules.flatMap(({ x, label }): Shape[] => {
    const at = to.x(x);
    const outline = segment(at, plot.top, at, plot.top + plot.height);
    const rule: Shape = { kind: 'path', outline, stroke: INK.quiet, width: 0.5, dashed: true };
    if (at < freeFrom) return [rule];
    freeFrom = at + labelWidthPt(label) + 4;
    return [rule, { ...NAME, text: label, x: at + 2, y: plot.top + 9 }];
  });
}

function labelWidthPt(text: string): number {
  return text.length * LABEL_PT * CHARACTER_EMS;
}
