import { escapeMarkup } from '../../../text/markup.ts';
import type { ChartDefinition } from '../../charts/plotting/chart-definition.ts';
import { drawChart } from './draw-chart.ts';
import { coordinates, DASH_PT, type PathShape, type Shape, type TextShape } from './shapes.ts';

const LOOK = 'stroke-linecap="round" stroke-linejoin="round"';
const FACES = { regular: '', bold: ' font-weight="bold"', mono: ' font-family="DejaVu Sans Mono, monospace"' };

type Measure = (text: TextShape) => number;

/** A page of the PDF as a picture by itself. Its texts are held to their measured widths, whatever font shows them. */
export function pageSvg(shapes: Shape[], widthPt: number, heightPt: number, measure: Measure): string {
  const root = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${widthPt} ${heightPt}" xml:space="preserve"`;
  return `<svg ${root} font-family="Tahoma, Arial, sans-serif" ${LOOK}>${elements(shapes, measure)}</svg>`;
}

/** An `<svg>` element that scales to its container. It takes its font from the page. */
export function chartSvg(chart: ChartDefinition, widthPt: number, heightPt: number): string {
  const shapes = drawChart(chart, { left: 0, top: 0, width: widthPt, height: heightPt });
  const label = escapeMarkup(chart.title);
  return `<svg viewBox="0 0 ${widthPt} ${heightPt}" role="img" aria-label="${label}" ${LOOK}>${elements(shapes)}</svg>`;
}

function elements(shapes: Shape[], measure?: Measure): string {
  return shapes.map((shape) => element(shape, measure)).join('');
}

function element(shape: Shape, measure?: Measure): string {
  if (shape.kind === 'text') return textElement(shape, measure?.(shape));
  if (shape.kind === 'path') return pathElement(shape);
  if (shape.kind === 'placed') {
    return `<g transform="translate(${coordinates(shape.left, shape.top)}) scale(${shape.scale})">${elements(shape.shapes, measure)}</g>`;
  }
  const { left, top, width, height } = shape.box;
  if (shape.kind === 'picture') {
    return `<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="xMaxYMin" href="${escapeMarkup(shape.url)}"/>`;
  }
  // A nested viewport clips, and needs no id that must be unique in the page.
  const viewport = `x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}"`;
  return `<svg ${viewport}>${elements(shape.shapes, measure)}</svg>`;
}

function textElement(shape: TextShape, widthPt?: number): string {
  const { text, x, y, size, colour, anchor = 'start', upright, face = 'regular' } = shape;
  const length = widthPt ? ` textLength="${widthPt.toFixed(1)}" lengthAdjust="spacingAndGlyphs"` : '';
  const place = `translate(${coordinates(x, y)})${upright ? ' rotate(-90)' : ''}`;
  return `<text transform="${place}" font-size="${size}" fill="${colour}" text-anchor="${anchor}"${FACES[face]}${length}>${escapeMarkup(text)}</text>`;
}

function pathElement({ outline, fill = 'none', stroke, width, dashed, opacity = 1 }: PathShape): string {
  const line = stroke ? ` stroke="${stroke}" stroke-width="${width}"` : '';
  const dash = dashed ? ` stroke-dasharray="${DASH_PT}"` : '';
  return `<path d="${outline}" fill="${fill}"${line}${dash}${opacity < 1 ? ` opacity="${opacity}"` : ''}/>`;
}
