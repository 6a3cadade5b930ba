import {
  letterheadText,
  type Report,
  type Section,
  SIMULATED_NOTICE,
} from '../../../shared/output/report/document/report.ts';
import {
  type Box,
  CAUTION_PANEL,
  INK,
  rectangle,
  type Shape,
  type TextStyle,
  TONE_COLOURS,
} from '../../../shared/output/report/drawing/shapes.ts';
import { joined } from '../../../shared/output/wording/sentences.ts';
import { blockStrips } from './block-strips.ts';
import {
  blankStrip,
  type Column,
  keptWithNext,
  type PlacedStrip,
  paginate,
  ruleAcross,
  type Strip,
  textStrips,
  wrapInto,
} from './strips.ts';
import type { Typefaces } from './typefaces.ts';

const MARGIN_PT = { side: 48, top: 50, bottom: 52 };
const KICKER: TextStyle = { size: 8, colour: INK.accent, face: 'bold' };
const TITLE: TextStyle = { size: 19, colour: INK.text, face: 'bold' };
const LONG_TITLE: TextStyle = { ...TITLE, size: 13 };
const LETTERHEAD: TextStyle = { size: 10.5, colour: INK.text, face: 'bold' };
const SUBTITLE: TextStyle = { size: 9, colour: INK.quiet };
const SECTION: TextStyle = { size: 12.5, colour: INK.accent, face: 'bold' };
const FOOTER: TextStyle = { size: 7.5, colour: INK.quiet };
const LOGO_PT = { width: 120, height: 34 };
/** Pages are set smaller, step by step, until they fit. */
const SCALES = [1, 0.94, 0.88, 0.82, 0.76, 0.7, 0.62, 0.55];

export interface Page {
  shapes: Shape[];
  bookmarks: string[];
}

export function layOutPages(report: Report, paper: Pick<Box, 'width' | 'height'>, typefaces: Typefaces): Page[] {
  const column = { left: MARGIN_PT.side, width: paper.width - 2 * MARGIN_PT.side, typefaces };
  const bodyPt = paper.height - MARGIN_PT.top - MARGIN_PT.bottom;
  const fitted = (stripsIn: (column: Column) => Strip[], mostPages: number): Page[] => {
    const pagesAt = (scale: number): PlacedStrip[][] =>
      paginate(stripsIn({ ...column, left: 0, width: column.width / scale }), bodyPt / scale);
    const scale = SCALES.find((each) => pagesAt(each).length <= mostPages) ?? 1;
    return pagesAt(scale).flatMap((placed) => (placed.length > 0 ? pageOf(placed, scale) : []));
  };
  const { sections, mostPages = Number.POSITIVE_INFINITY } = report;
  const bodies = [
    ...fitted((body) => summaryStrips(body, report), 1),
    ...fitted((body) => sections.flatMap((section, i) => sectionStrips(body, section, i + 1)), mostPages - 1),
  ];
  const banner = report.simulated ? simulatedBanner(column) : [];
  return bodies.map(({ shapes, bookmarks }, i) => ({
    bookmarks,
    shapes: [...banner, ...shapes, ...footer(column, report, `Page ${i + 1} of ${bodies.length}`, paper.height - 30)],
  }));
}

function pageOf(placed: PlacedStrip[], scale: number): Page {
  const shapes = placed.map(({ strip, top, height }): Shape => {
    const place = { left: MARGIN_PT.side, top: MARGIN_PT.top + top * scale, scale };
    return { kind: 'placed', ...place, shapes: strip.draw(height) };
  });
  return { shapes, bookmarks: placed.flatMap(({ strip }) => strip.bookmark ?? []) };
}

function summaryStrips(column: Column, report: Report): Strip[] {
  const [kicker] = textStrips(column, report.kicker.toUpperCase(), KICKER);
  return [
    ...letterheadStrips(column, report),
    { ...kicker, bookmark: 'Result' },
    ...textStrips(column, report.title, wrapInto(column, report.title, TITLE).length > 1 ? LONG_TITLE : TITLE),
    ...textStrips(column, report.subtitle, SUBTITLE),
    ...report.summary.flatMap((block) => blockStrips(column, block)),
  ];
}

function letterheadStrips(column: Column, report: Report): Strip[] {
  const [text, url] = [letterheadText(report), report.letterhead?.logo];
  if (!text && !url) return [];
  const lines = textStrips({ ...column, width: column.width - LOGO_PT.width - 10 }, text, LETTERHEAD);
  const box = { ...LOGO_PT, left: column.left + column.width - LOGO_PT.width, top: 0 };
  const linesPt = lines.reduce((sum, line) => sum + line.height, 0);
  const logo: Strip[] = url ? [{ height: 0, draw: () => [{ kind: 'picture', box, url }] }] : [];
  return [...logo, ...lines, blankStrip(8 + Math.max(0, url ? LOGO_PT.height - linesPt : 0))];
}

function sectionStrips(column: Column, { title, blocks }: Section, number: number): Strip[] {
  const bookmark = `${number}. ${title}`;
  const [heading] = textStrips(column, bookmark, SECTION, 20);
  const rule: Strip = { height: 5, draw: () => [ruleAcross(column, 1.5, INK.accent, 0.9)] };
  return [...keptWithNext([{ ...heading, bookmark }, rule]), ...blocks.flatMap((block) => blockStrips(column, block))];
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
  const name = joined('  ·  ', report.letterhead?.testNumber, report.title);
  const [title, ...cut] = wrapInto({ ...column, width: column.width * 0.55 }, name, FOOTER);
  return [
    ruleAcross(column, y - 11, INK.rule, 0.5),
    { kind: 'text', ...FOOTER, text: cut.length > 0 ? `${title}…` : title, x: column.left, y },
    { kind: 'text', ...FOOTER, text: `${report.generator}  ·  ${pageNumber}`, x: right, y, anchor: 'end' },
  ];
}
