import { escapeMarkup } from '../../text/markup.ts';
import {
  type Block,
  type Cell,
  type FindingLine,
  letterheadText,
  type Report,
  richCell,
  SIGNATURE_FIELDS,
  SIMULATED_NOTICE,
  type TableBlock,
  type VerdictBlock,
} from './document/report.ts';
import { chartSvg } from './drawing/chart-svg.ts';
import { TONE_COLOURS } from './drawing/shapes.ts';
import { REPORT_STYLE } from './report-style.ts';

const CHART_WIDTH_PT = 500;
/** A cell no longer than this, such as a time or a speed band, is kept on one line. */
const SHORT_CELL_CHARACTERS = 20;
const SIMULATED_PAGE_STYLE = `@page { @top-center { content: "${SIMULATED_NOTICE}"; color: ${TONE_COLOURS.caution}; font: bold 9pt sans-serif; } }`;

/** One file with no scripts and no links to anything else. */
export function reportHtml(report: Report): string {
  const sections = report.sections.map(
    ({ title, blocks }, i) => `<section>${tag('h2', `${i + 1}. ${title}`)}\n${blocksHtml(blocks)}</section>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="generator" content="${escapeMarkup(report.generator)}">
${tag('title', report.simulated ? `${report.title} (SIMULATED)` : report.title)}
<style>${REPORT_STYLE}${report.simulated ? SIMULATED_PAGE_STYLE : ''}</style>
</head>
<body>
${report.simulated ? `<aside class="simulated">${SIMULATED_NOTICE}</aside>` : ''}
<header>${letterheadHtml(report)}${tag('p', report.kicker, 'kicker')}${tag('h1', report.title)}${tag('p', report.subtitle, 'subtitle')}</header>
<main>
<section class="${sections.length > 0 ? 'summary' : 'form'}">${blocksHtml(report.summary, 'h2')}</section>
${sections.join('\n')}
</main>
${tag('footer', report.generator)}
</body>
</html>
`;
}

/** The only way by which text enters the page. */
function tag(name: string, text: string, className?: string): string {
  return `<${name}${className ? ` class="${className}"` : ''}>${escapeMarkup(text)}</${name}>`;
}

function letterheadHtml(report: Report): string {
  const [text, logo] = [letterheadText(report), report.letterhead?.logo];
  const picture = logo ? `<img alt="Logo" src="${escapeMarkup(logo)}">` : '';
  return text || logo ? `<div class="letterhead">${tag('b', text)}${picture}</div>` : '';
}

function blocksHtml(blocks: Block[], subheading = 'h3'): string {
  return blocks.map((block) => blockHtml(block, subheading)).join('\n');
}

function blockHtml(block: Block, subheading: string): string {
  switch (block.kind) {
    case 'subheading':
      return tag(subheading, block.text, 'subheading');
    case 'paragraph':
    case 'footnote':
    case 'formula':
      return tag('p', block.text, block.kind);
    case 'list':
      return `<ul>${block.items.map((item) => tag('li', item)).join('')}</ul>`;
    case 'findings':
      return block.findings.map(findingHtml).join('\n');
    case 'facts': {
      const rows = block.facts.map(([label, value]) => `<tr>${tag('th', label)}<td>${cellHtml(value)}</td></tr>`);
      return `<table class="facts">${rows.join('\n')}</table>`;
    }
    case 'key-figures': {
      const figures = block.figures.map(
        ({ label, value, detail }) => `<div>${tag('dt', label)}<dd>${cellHtml({ text: value, detail })}</dd></div>`,
      );
      return `<dl class="key-figures">${figures.join('')}</dl>`;
    }
    case 'signature': {
      const fields = SIGNATURE_FIELDS.map((detail, i) => cellHtml({ text: i === 0 ? block.author : '', detail }));
      return `<div class="signature"><div>${fields.join('</div><div>')}</div></div>`;
    }
    case 'verdict':
      return verdictHtml(block);
    case 'table':
      return tableHtml(block);
    case 'chart': {
      const caption = `<figcaption>${tag('b', block.chart.title)}${tag('small', block.chart.caption)}</figcaption>`;
      return `<figure>${caption}${chartSvg(block.chart, CHART_WIDTH_PT, block.heightPt)}</figure>`;
    }
  }
}

function findingHtml({ rank, tone, title, text }: FindingLine): string {
  return `<div class="finding">${tag('b', rank, tone)}<div>${tag('b', title)}${tag('p', text)}</div></div>`;
}

function verdictHtml({ headline, details, stamp }: VerdictBlock): string {
  const words = tag('strong', headline) + details.map((detail) => tag('p', detail)).join('');
  return `<div class="verdict"><div>${words}</div>${stamp ? tag('span', stamp.text, `stamp ${stamp.tone}`) : ''}</div>`;
}

function tableHtml({ head, rows, numericFrom, totalled }: TableBlock): string {
  const classOf = (cell: Cell, column: number): string => {
    if (column >= numericFrom) return ' class="numeric"';
    return richCell(cell).text.length <= SHORT_CELL_CHARACTERS ? ' class="short"' : '';
  };
  const row = (name: string, cells: Cell[]): string =>
    `<tr>${cells.map((cell, column) => `<${name}${classOf(cell, column)}>${cellHtml(cell)}</${name}>`).join('')}</tr>`;
  const body = rows.map((cells) => row('td', cells)).join('\n');
  return `<div class="scrolls"><table${totalled ? ' class="totalled"' : ''}><thead>${row('th', head)}</thead><tbody>${body}</tbody></table></div>`;
}

function cellHtml(cell: Cell): string {
  const { text, detail, tone, verbatim } = richCell(cell);
  return tag(verbatim ? 'code' : 'span', text, tone) + (detail ? tag('small', detail) : '');
}
