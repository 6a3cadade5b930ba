import { CAUTION_PANEL, INK, TONE_COLOURS } from './drawing/shapes.ts';

/** The HTML report's style sheet. It names only fonts that systems have, so the file needs nothing beside it. */
export const REPORT_STYLE = `
* { box-sizing: border-box; }
html { color-scheme: light; background: ${INK.panel}; print-color-adjust: exact; }
body { max-width: 920px; margin: 0 auto; padding: 0 clamp(16px, 5vw, 56px) 40px; background: ${INK.paper};
  color: ${INK.text}; font: 15px/1.5 system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
header { padding-top: 40px; }
h1 { margin: 2px 0 4px; font-size: 30px; line-height: 1.2; }
h2 { margin: 44px 0 12px; padding-bottom: 6px; border-bottom: 2px solid ${INK.accent}; color: ${INK.accent}; font-size: 20px; }
.subheading, figcaption b { display: block; margin: 24px 0 6px; padding: 0; border: 0; color: inherit; font-size: 15px; }
h2, h3 { break-after: avoid; }
p, ul { margin: 8px 0; }
p, li, td { white-space: pre-line; }
ul { padding-left: 20px; }
.letterhead { display: flex; gap: 20px; justify-content: space-between; margin-bottom: 16px; font-size: 17px; }
.letterhead img { max-width: 200px; max-height: 56px; }
.finding { display: grid; grid-template-columns: 80px 1fr; margin: 8px 0; break-inside: avoid; }
.finding p { margin: 0; }
.kicker { margin: 0; color: ${INK.accent}; font-size: 13px; font-weight: 700; text-transform: uppercase; }
.subtitle, .footnote, small, footer, dt { color: ${INK.quiet}; }
.footnote, small, footer { font-size: 12.5px; font-weight: 400; }
small { display: block; }
.formula { padding-left: 24px; }
code { font: 13px ui-monospace, Consolas, "DejaVu Sans Mono", monospace; white-space: pre-wrap; }
.simulated { position: sticky; top: 0; z-index: 1; margin: 0; padding: 6px; background: ${CAUTION_PANEL};
  color: ${TONE_COLOURS.caution}; font-weight: 700; text-align: center; }
.verdict { display: flex; gap: 20px; align-items: flex-start; justify-content: space-between; margin: 20px 0;
  padding: 14px 20px; border-left: 5px solid ${INK.accent}; background: ${INK.panel}; }
.verdict strong { font-size: 19px; line-height: 1.3; }
.verdict p { margin: 6px 0 0; }
.stamp { flex: none; padding: 4px 14px; border: 2px solid; font-size: 19px; }
${Object.entries(TONE_COLOURS)
  .map(([tone, colour]) => `.${tone} { color: ${colour}; font-weight: 700; }`)
  .join('\n')}
.key-figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px 16px; margin: 20px 0; }
.key-figures dt { font-size: 13px; }
.key-figures dd { margin: 0; font-size: 26px; font-weight: 700; line-height: 1.3; }
.scrolls { overflow-x: auto; }
table { width: 100%; margin: 6px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; border-bottom: 1px solid ${INK.grid}; text-align: left; vertical-align: top; }
thead th { border-bottom-color: ${INK.rule}; background: ${INK.panel}; }
th, .short { overflow-wrap: normal; }
.numeric { text-align: right; }
td.numeric, .short { white-space: nowrap; }
.totalled tbody tr:last-child { font-weight: 700; }
.facts th { width: 26%; color: ${INK.quiet}; font-weight: 400; }
figure { margin: 0; }
figure, tr, .verdict, .signature { break-inside: avoid; }
figure > svg { display: block; width: 100%; margin-top: 6px; }
.signature { display: flex; gap: 24px; align-items: flex-end; margin-top: 56px; }
.signature div { flex: 1; }
.signature small { border-top: 1px solid ${INK.text}; }
footer { margin-top: 32px; }
@page { margin: 18mm 16mm; @bottom-right { content: counter(page) " of " counter(pages); font: 8pt sans-serif; } }
@media print {
  html { background: none; zoom: 0.8; }
  body { max-width: none; padding: 0; }
  header { padding-top: 0; }
  .simulated { position: static; }
  .summary { break-after: page; }
  .form { zoom: 0.75; }
}
`;
