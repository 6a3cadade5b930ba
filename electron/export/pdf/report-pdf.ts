import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { ReportOptions } from '../../../shared/report/document/output-options.ts';
import { type Report, type Section, SIMULATED_NOTICE } from '../../../shared/report/document/report.ts';
import { CAUTION_PANEL, INK, TONE_COLOURS } from '../../../shared/report/drawing/print-colours.ts';
import { rectangle, type Shape, segment, type TextStyle } from '../../../shared/report/drawing/shapes.ts';
import { blockStrips } from './block-strips.ts';
import { paginate } from './paginate.ts';
import { paint } from './paint.ts';
import { type Column, keptWithNext, type Strip, textStrips, wrapInto } from './strips.ts';
import { findSystemFonts } from './system-fonts.ts';
import { type FontFinder, Typefaces } from './typefaces.ts';

const PAPER_PT = { a4: { width: 595.28, height: 841.89 }, letter: { width: 612, height: 792 } };
const MARGIN_PT = { side: 48, top: 50, bottom: 52 };
const KICKER: TextStyle = { size: 8, colour: INK.accent, face: 'bold' };
const TITLE: TextStyle = { size: 19, colour: INK.text, face: 'bold' };
const LONG_TITLE: TextStyle = { ...TITLE, size: 13 };
const SUBTITLE: TextStyle = { size: 9, colour: INK.quiet };
const SECTION: TextStyle = { size: 12.5, colour: INK.accent, face: 'bold' };
const FOOTER: TextStyle = { size: 7.5, colour: INK.quiet };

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
  const column = { left: MARGIN_PT.side, width: width - 2 * MARGIN_PT.side, typefaces };
  const summary = summaryStrips(column, report);
  const sections = report.sections.flatMap((section, i) => sectionStrips(column, section, i + 1));
  const bodyHeight = height - MARGIN_PT.top - MARGIN_PT.bottom;
  // The summary has the first page to itself. What it cannot fit there leads the second.
  const [first] = paginate(summary, bodyHeight);
  const pages = [first, ...paginate([...summary.slice(first.length), ...sections], bodyHeight)];
  pages.forEach((placed, i) => {
    document.addPage({ size: [width, height], margin: 0 });
    if (report.simulated) paint(document, typefaces, simulatedBanner(column));
    for (const { strip, top, height: stripHeight } of placed) {
      if (strip.bookmark) document.outline.addItem(strip.bookmark);
      document.save().translate(0, MARGIN_PT.top + top);
      paint(document, typefaces, strip.draw(stripHeight));
      document.restore();
    }
    paint(document, typefaces, footer(column, report, `Page ${i + 1} of ${pages.length}`, height - 30));
  });
  document.end();
  return { bytes: await buffer(document), warnings: typefaces.warnings() };
}

function summaryStrips(column: Column, report: Report): Strip[] {
  const [kicker] = textStrips(column, report.kicker.toUpperCase(), KICKER);
  return [
    { ...kicker, bookmark: 'Result' },
    ...textStrips(column, report.title, wrapInto(column, report.title, TITLE).length > 1 ? LONG_TITLE : TITLE),
    ...textStrips(column, report.subtitle, SUBTITLE),
    ...report.summary.flatMap((block) => blockStrips(column, block)),
  ];
}

function sectionStrips(column: Column, { title, blocks }: Section, number: number): Strip[] {
  const bookmark = `${number}. ${title}`;
  const [heading] = textStrips(column, bookmark, SECTION, 20);
  const outline = segment(column.left, 1.5, column.left + column.width, 1.5);
  const rule: Strip = { height: 5, draw: () => [{ kind: 'path', outline, stroke: INK.accent, width: 0.9 }] };
  const body = blocks.flatMap((block) => blockStrips(column, block));
  // A signature alone on a page would sign nothing.
  const signed = blocks.some(({ kind }) => kind === 'signature');
  return [...keptWithNext([{ ...heading, bookmark }, rule]), ...(signed ? keptWithNext(body) : body)];
}

function simulatedBanner({ left, width }: Column): Shape[] {
  const style = { ...KICKER, size: 9, colour: TONE_COLOURS.caution };
  return [
    { kind: 'path', outline: rectangle({ left, width, top: 24, height: 17 }), fill: CAUTION_PANEL },
    { kind: 'text', ...style, text: SIMULATED_NOTICE, x: left + width / 2, y: 35.8, anchor: 'middle' },
  ];
}

function footer(column: Column, report: Report, pageNumber: string, y: number): Shape[] {
  const right = column.left + column.width;
  const [title, ...cut] = wrapInto({ ...column, width: column.width * 0.55 }, report.title, FOOTER);
  return [
    { kind: 'path', outline: segment(column.left, y - 11, right, y - 11), stroke: INK.rule, width: 0.5 },
    { kind: 'text', ...FOOTER, text: cut.length > 0 ? `${title}…` : title, x: column.left, y },
    { kind: 'text', ...FOOTER, text: `${report.generator}  ·  ${pageNumber}`, x: right, y, anchor: 'end' },
  ];
}
