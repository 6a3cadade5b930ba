import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { ReportOptions } from '../../../shared/output/report/document/output-options.ts';
import type { Report } from '../../../shared/output/report/document/report.ts';
import { pageSvg } from '../../../shared/output/report/drawing/chart-svg.ts';
import { layOutPages } from './pages.ts';
import { paint } from './paint.ts';
import { findSystemFonts } from './system-fonts.ts';
import { type FontFinder, Typefaces } from './typefaces.ts';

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
