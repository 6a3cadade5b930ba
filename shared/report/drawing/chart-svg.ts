import type { ChartDefinition } from '../../charts/plotting/chart-definition.ts';
import { escapeMarkup } from '../../text/markup.ts';
import { drawChart } from './draw-chart.ts';
import { coordinates, DASH_PT, type PathShape, type Shape, type TextShape } from './shapes.ts';

/** An `<svg>` element that scales to its container. It takes its font from the page. */
export function chartSvg(chart: ChartDefinition, widthPt: number, heightPt: number): string {
  const shapes = drawChart(chart, { left: 0, top: 0, width: widthPt, height: heightPt });
  const label = escapeMarkup(chart.title);
  const look = 'stroke-linecap="round" stroke-linejoin="round"';
  return `<svg viewBox="0 0 ${widthPt} ${heightPt}" role="img" aria-label="${label}" ${look}>${shapes.map(element).join('')}</svg>`;
}

function element(shape: Shape): string {
  if (shape.kind === 'text') return textElement(shape);
  if (shape.kind === 'path') return pathElement(shape);
  // A nested viewport clips, and needs no id that must be unique in the page.
  const { left, top, width, height } = shape.box;
  const viewport = `x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}"`;
  return `<svg ${viewport}>${shape.shapes.map(element).join('')}</svg>`;
}

function textElement({ text, x, y, size, colour, anchor = 'start', upright }: TextShape): string {
  const place = `translate(${coordinates(x, y)})${upright ? ' rotate(-90)' : ''}`;
  return `<text transform="${place}" font-size="${size}" fill="${colour}" text-anchor="${anchor}">${escapeMarkup(text)}</text>`;
}

function pathElement({ outline, fill = 'none', stroke, width, dashed, opacity = 1 }: PathShape): string {
  const line = stroke ? ` stroke="${stroke}" stroke-width="${width}"` : '';
  const dash = dashed ? ` stroke-dasharray="${DASH_PT}"` : '';
  return `<path d="${outline}" fill="${fill}"${line}${dash}${opacity < 1 ? ` opacity="${opacity}"` : ''}/>`;
}
