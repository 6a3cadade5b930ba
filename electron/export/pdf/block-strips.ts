import type { FindingLine } from '../../../shared/output/report/document/report.ts';
import {
  type Block,
  type ChartBlock,
  type KeyFigure,
  SIGNATURE_FIELDS,
  type VerdictBlock,
} from '../../../shared/output/report/document/report.ts';
import { drawChart } from '../../../shared/output/report/drawing/draw-chart.ts';
import {
  INK,
  rectangle,
  type Shape,
  segment,
  type TextStyle,
  TONE_COLOURS,
} from '../../../shared/output/report/drawing/shapes.ts';
import {
  blankStrip,
  type Column,
  keptWithNext,
  LINE_EMS,
  type Strip,
  textStrips,
  underlaid,
  wrapInto,
} from './strips.ts';
import { factStrips, tableStrips } from './table-strips.ts';

const BODY: TextStyle = { size: 9, colour: INK.text };
const SUBHEADING: TextStyle = { size: 9.5, colour: INK.text, face: 'bold' };
const FOOTNOTE: TextStyle = { size: 7.5, colour: INK.quiet };
const LISTING: TextStyle = { size: 7.5, colour: INK.text, face: 'mono' };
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
  switch (block.kind) {
    case 'subheading':
      return keptWithNext(textStrips(page, block.text, SUBHEADING, 11));
    case 'paragraph':
      return textStrips(page, block.text, BODY, 5);
    case 'formula':
      return textStrips(indented, block.text, BODY, 3);
    case 'listing':
      return textStrips(indented, block.text, LISTING, 3);
    case 'footnote':
      return textStrips(page, block.text, FOOTNOTE, 4);
    case 'list':
      return block.items.flatMap((item) => {
        const [first, ...rest] = textStrips(indented, item, BODY, 3);
        return [underlaid(first, () => [{ kind: 'text', ...BODY, text: '•', x: page.left + 2, y: 9.4 }]), ...rest];
      });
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
  const panel = (height: number): Shape[] => [
    { kind: 'path', outline: rectangle({ ...page, top: 0, height: height + 0.3 }), fill: INK.panel },
    { kind: 'path', outline: rectangle({ ...page, width: 3.5, top: 0, height: height + 0.3 }), fill: INK.accent },
  ];
  const words = [
    ...textStrips(inner, headline, HEADLINE),
    ...details.flatMap((detail) => [blankStrip(2.5), ...textStrips(inner, detail, BODY)]),
  ];
  const strips = [blankStrip(8), ...words, blankStrip(8)].map((strip) => underlaid(strip, panel));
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
  const [first, ...rest] = [
    ...keptWithNext(textStrips(words, title, FINDING_TITLE, 4)),
    ...textStrips(words, text, FINDING),
  ];
  const look = { ...FINDING_TITLE, colour: tone ? TONE_COLOURS[tone] : INK.quiet };
  return [underlaid(first, () => [{ kind: 'text', ...look, text: rank, x: page.left, y: 8.8 }]), ...rest];
}

function equalColumns(page: Column, count: number): Column[] {
  const pitch = (page.width + GUTTER_PT) / count;
  return Array.from({ length: count }, (_, i) => ({ ...page, left: page.left + i * pitch, width: pitch - GUTTER_PT }));
}

function keyFigureStrip(page: Column, figures: KeyFigure[]): Strip {
  const shapes: Shape[] = [];
  const heights = equalColumns(page, figures.length).map((column, i) => {
    const { label, value, detail } = figures[i];
    let y = 0;
    for (const [text, style] of [
      [label, FOOTNOTE],
      [value, KEY_FIGURE],
      [detail, FOOTNOTE],
    ] as const) {
      for (const line of wrapInto(column, text, style)) {
        shapes.push({ kind: 'text', ...style, text: line, x: column.left, y: y + style.size });
        y += style.size * 1.3;
      }
    }
    return y;
  });
  return { height: Math.max(...heights), spaceBefore: 11, draw: () => shapes };
}

function chartStrips(page: Column, { chart, heightPt }: ChartBlock): Strip[] {
  return [
    ...keptWithNext([
      ...textStrips(page, chart.title, SUBHEADING, 11),
      ...textStrips(page, chart.caption, FOOTNOTE, 1),
    ]),
    {
      height: heightPt,
      leastHeight: heightPt * LEAST_CHART_SHARE,
      spaceBefore: 3,
      draw: (height) => drawChart(chart, { left: page.left, top: 0, width: page.width, height }),
    },
  ];
}

function signatureStrip(page: Column, author: string): Strip {
  const columns = equalColumns(page, SIGNATURE_FIELDS.length);
  const name = wrapInto(columns[0], author, BODY);
  const linePt = BODY.size * LINE_EMS;
  const ruleY = 24 + name.length * linePt;
  const shapes: Shape[] = [
    ...name.map((text, i): Shape => ({ kind: 'text', ...BODY, text, x: page.left, y: 20 + (i + 1) * linePt })),
    ...columns.flatMap(({ left, width }, i): Shape[] => [
      { kind: 'path', outline: segment(left, ruleY, left + width, ruleY), stroke: INK.text, width: 0.6 },
      { kind: 'text', ...FOOTNOTE, text: SIGNATURE_FIELDS[i], x: left, y: ruleY + 10 },
    ]),
  ];
  return { height: ruleY + 13, spaceBefore: 6, draw: () => shapes };
}
