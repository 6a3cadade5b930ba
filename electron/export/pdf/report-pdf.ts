import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { ReportOptions } from '../../../shared/output/report/document/output-options.ts';
import type { Report } from '../../../shared/output/report/document/report.ts';
import { pageSvg } from '../../../shared/output/report/drawing/chart-svg.ts';
import {
  type Box,
  DASH_PT,
  type PathShape,
  type Shape,
  type TextShape,
} from '../../../shared/output/report/drawing/shapes.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { layOutPages } from './pages.ts';
import { type FontFinder, findSystemFonts, Typefaces } from './typefaces.ts';

const PAPER_PT = { a4: { width: 595.28, height: 841.89 }, letter: { width: 612, height: 792 } };

/** The warnings name any characters that no font could print. */
export async function reportPdf(
  report: Report,
  paper: ReportOptions['paper'] = 'a4',
  findFonts: FontFinder = findSystemFonts,
): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const { width, height } = PAPER_PT[paper];
  const info = { Title: report.title, Author: report.author, Creator: report.generator };
  const document = new PDFDocument({ autoFirstPage: false, info, lang: 'en', displayTitle: true, pdfVersion: '1.4' });
  const typefaces = new Typefaces(document, findFonts);
  for (const { shapes, bookmarks } of layOutPages(report, PAPER_PT[paper], typefaces)) {
    document.addPage({ size: [width, height], margin: 0 });
    for (const bookmark of bookmarks) document.outline.addItem(bookmark);
    paint(document, typefaces, shapes);
  }
  document.end();
  return { bytes: await buffer(document), warnings: typefaces.warnings() };
}

/** The same pages, each as an SVG picture. */
export function reportPreview(report: Report, paper: ReportOptions['paper'] = 'a4'): string[] {
  const { width, height } = PAPER_PT[paper];
  const typefaces = new Typefaces(new PDFDocument({ autoFirstPage: false }), findSystemFonts);
  return layOutPages(report, PAPER_PT[paper], typefaces).map(({ shapes }) =>
    pageSvg(shapes, width, height, (shape) => typefaces.width(shape.text, shape)),
  );
}

const ANCHOR_SHARES = { start: 0, middle: 0.5, end: 1 };

function paint(document: PDFKit.PDFDocument, typefaces: Typefaces, shapes: Shape[]): void {
  for (const shape of shapes) {
    document.save();
    if (shape.kind === 'text') paintText(document, typefaces, shape);
    else if (shape.kind === 'path') paintPath(document, shape);
    else if (shape.kind === 'picture') paintPicture(document, shape.url, shape.box);
    else {
      if (shape.kind === 'placed') document.translate(shape.left, shape.top).scale(shape.scale);
      else document.rect(shape.box.left, shape.box.top, shape.box.width, shape.box.height).clip();
      paint(document, typefaces, shape.shapes);
    }
    document.restore();
  }
}

function paintPicture(document: PDFKit.PDFDocument, url: string, { left, top, width, height }: Box): void {
  try {
    document.image(url, left, top, { fit: [width, height], align: 'right' });
  } catch (error) {
    throw new UserError('The logo is a damaged picture. Save it again as a PNG or a JPEG.', { cause: error });
  }
}

function paintText(document: PDFKit.PDFDocument, typefaces: Typefaces, shape: TextShape): void {
  let x = shape.x - typefaces.width(shape.text, shape) * ANCHOR_SHARES[shape.anchor ?? 'start'];
  if (shape.upright) document.rotate(-90, { origin: [shape.x, shape.y] });
  document.fillColor(shape.colour);
  for (const run of typefaces.runs(shape.text, shape)) {
    document.font(run.font, shape.size).text(run.text, x, shape.y, { lineBreak: false, baseline: 'alphabetic' });
    x += run.width;
  }
}

function paintPath(document: PDFKit.PDFDocument, shape: PathShape): void {
  const { outline, fill, stroke, width = 1, dashed, opacity = 1 } = shape;
  if (opacity < 1) document.opacity(opacity);
  if (fill) document.fillColor(fill).path(outline).fill();
  if (!stroke) return;
  if (dashed) document.dash(DASH_PT, { space: DASH_PT });
  document.lineWidth(width).lineCap('round').lineJoin('round').strokeColor(stroke).path(outline).stroke();
}
