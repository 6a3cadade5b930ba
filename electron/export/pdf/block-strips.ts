import {
  type Block,
  type ChartBlock,
  type FindingLine,
  SIGNATURE_FIELDS,
  type VerdictBlock,
} from '../../../shared/output/report/document/report.ts';
import { drawChart } from '../../../shared/output/report/drawing/draw-chart.ts';
import {
  INK,
  rectangle,
  type Shape,
  type TextStyle,
  TONE_COLOURS,
} from '../../../shared/output/report/drawing/shapes.ts';
import type { Fact } from '../../../shared/output/wording/table.ts';
import {
  blankStrip,
  type Column,
  keptWithNext,
  LINE_EMS,
  ledBy,
  ruleAcross,
  type Strip,
  shaded,
  textStrips,
  wrapInto,
} from './strips.ts';
import { factStrips, tableStrips } from './table-strips.ts';

const BODY: TextStyle = { size: 9, colour: INK.text };
const SUBHEADING: TextStyle = { size: 9.5, colour: INK.text, face: 'bold' };
const FOOTNOTE: TextStyle = { size: 7.5, colour: INK.quiet };
const HEADLINE: TextStyle = { size: 12, colour: INK.text, face: 'bold' };
const KEY_FIGURE: TextStyle = { size: 16, colour: INK.text, face: 'bold' };
const FINDING: TextStyle = { size: 8.5, colour: INK.text };
const FINDING_TITLE: TextStyle = { ...FINDING, face: 'bold' };
const RANK_PT = 48;
const INDENT_PT = 12;
const GUTTER_PT = 10;
/** How far a chart may be squeezed to fit on the page. */
const LEAST_CHART_SHARE = 0.66;

export function blockStrips(page: Column, block: Block): Strip[] {
  const indented = { ...page, left: page.left + INDENT_PT, width: page.width - INDENT_PT };
  const bullet = { ...BODY, text: '•', x: page.left + 2, y: 9.4 };
  switch (block.kind) {
    case 'subheading':
      return keptWithNext(textStrips(page, block.text, SUBHEADING, 11));
    case 'paragraph':
      return textStrips(page, block.text, BODY, 5);
    case 'formula':
      return textStrips(indented, block.text, BODY, 3);
    case 'footnote':
      return textStrips(page, block.text, FOOTNOTE, 4);
    case 'list':
      return block.items.flatMap((item) => ledBy(bullet, textStrips(indented, item, BODY, 3)));
    case 'findings':
      return block.findings.flatMap((finding) => findingStrips(page, finding));
    case 'facts':
      return factStrips(page, block.facts);
    case 'table':
      return tableStrips(page, block);
    case 'verdict':
      return verdictStrips(page, block);
    case 'key-figures':
      return [keyFigureStrip(page, block.figures)];
    case 'chart':
      return chartStrips(page, block);
    case 'signature':
      return [signatureStrip(page, block.author)];
  }
}

function verdictStrips(page: Column, { headline, details, stamp }: VerdictBlock): Strip[] {
  const stampWidth = stamp ? page.typefaces.width(stamp.text, HEADLINE) + 2 * GUTTER_PT : 0;
  const inner = { ...page, left: page.left + 14, width: page.width - 26 - (stamp ? stampWidth + GUTTER_PT : 0) };
  const edge = { ...page, width: 3.5 };
  const words = [
    ...textStrips(inner, headline, HEADLINE),
    ...details.flatMap((detail) => [blankStrip(2.5), ...textStrips(inner, detail, BODY)]),
  ];
  const strips = [blankStrip(8), ...words, blankStrip(8)].map((strip) =>
    shaded(shaded(strip, edge, INK.accent), page, INK.panel),
  );
  const wordsHeight = strips.reduce((sum, strip) => sum + strip.height, 0);
  // Drawn last and upwards from the bottom edge, so that the panel does not cover it.
  const drawStamp = (): Shape[] => {
    if (!stamp) return [];
    const colour = TONE_COLOURS[stamp.tone];
    const box = { left: page.left + page.width - 12 - stampWidth, top: 7 - wordsHeight, width: stampWidth, height: 20 };
    return [
      { kind: 'path', outline: rectangle(box), fill: INK.paper, stroke: colour, width: 1.4 },
      { kind: 'text', ...HEADLINE, colour, text: stamp.text, x: box.left + GUTTER_PT, y: box.top + 14.3 },
    ];
  };
  return [...keptWithNext(strips.with(0, { ...strips[0], spaceBefore: 10 })), { height: 0, draw: drawStamp }];
}

function findingStrips(page: Column, { rank, tone, title, text }: FindingLine): Strip[] {
  const words = { ...page, left: page.left + RANK_PT, width: page.width - RANK_PT };
  const heading = keptWithNext(textStrips(words, title, FINDING_TITLE, 4));
  const look = { ...FINDING_TITLE, colour: tone ? TONE_COLOURS[tone] : INK.quiet };
  return ledBy({ ...look, text: rank, x: page.left, y: 8.8 }, [...heading, ...textStrips(words, text, FINDING)]);
}

function equalColumns(page: Column, count: number): Column[] {
  const pitch = (page.width + GUTTER_PT) / count;
  return Array.from({ length: count }, (_, i) => ({ ...page, left: page.left + i * pitch, width: pitch - GUTTER_PT }));
}

function keyFigureStrip(page: Column, figures: Fact[]): Strip {
  const shapes: Shape[] = [];
  const heights = equalColumns(page, figures.length).map((column, i) => {
    const texts = [figures[i].label, figures[i].value, figures[i].detail];
    let y = 0;
    for (const [part, style] of [FOOTNOTE, KEY_FIGURE, FOOTNOTE].entries()) {
      for (const line of wrapInto(column, texts[part], style)) {
        shapes.push({ kind: 'text', ...style, text: line, x: column.left, y: y + style.size });
        y += style.size * 1.3;
      }
    }
    return y;
  });
  return { height: Math.max(...heights), spaceBefore: 11, draw: () => shapes };
}

function chartStrips(page: Column, { chart, heightPt }: ChartBlock): Strip[] {
  const words = [...textStrips(page, chart.title, SUBHEADING, 11), ...textStrips(page, chart.caption, FOOTNOTE, 1)];
  const draw = (height: number): Shape[] => drawChart(chart, { left: page.left, top: 0, width: page.width, height });
  return [
    ...keptWithNext(words),
    { height: heightPt, leastHeight: heightPt * LEAST_CHART_SHARE, spaceBefore: 3, draw },
  ];
}

function signatureStrip(page: Column, author: string): Strip {
  const columns = equalColumns(page, SIGNATURE_FIELDS.length);
  const name = wrapInto(columns[0], author, BODY);
  const linePt = BODY.size * LINE_EMS;
  const ruleY = 24 + name.length * linePt;
  const shapes: Shape[] = [
    ...name.map((text, i): Shape => ({ kind: 'text', ...BODY, text, x: page.left, y: 20 + (i + 1) * linePt })),
    ...columns.flatMap((column, i): Shape[] => [
      ruleAcross(column, ruleY, INK.text, 0.6),
      { kind: 'text', ...FOOTNOTE, text: SIGNATURE_FIELDS[i], x: column.left, y: ruleY + 10 },
    ]),
  ];
  return { height: ruleY + 13, spaceBefore: 6, draw: () => shapes };
}
