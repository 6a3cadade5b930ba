import { type Analysis, PAIRED, type SpeedFit } from '../../comparison/terms/analysis.ts';
import { formatDeg, formatFigure } from '../../wording/figures.ts';
import type { Block, ChartBlock, Fact, Section } from '../document/report.ts';
import { spreadTable, withInterval } from './band-table.ts';
import { intervalText } from './calibration.ts';
import { METHOD_TEXT } from './equipment.ts';
import { chartBlock, type ReportSource } from './report-source.ts';

const LEAST_SHARE_OF_PAIRS = 0.7;

export function theDrive(source: ReportSource): Section {
  return {
    title: 'The drive',
    blocks: [
      ...chartBlock(source, 'difference', 200).map((block) => overPairs(block, source.analysis)),
      ...chartBlock(source, 'angles', 160),
      ...chartBlock(source, 'speed', 110),
      ...chartBlock(source, 'track', 300),
    ],
  };
}

export function errorSources(source: ReportSource): Section {
  return {
    title: 'Where the difference comes from',
    blocks: [
      ...chartBlock(source, 'budget', 130),
      ...chartBlock(source, 'deviation', 180),
      ...speedFitBlocks(source.analysis),
      ...chartBlock(source, 'histogram', 145),
      { kind: 'subheading', text: 'Spread of the difference' },
      spreadTable(source.analysis),
      ...chartBlock(source, 'allan', 160),
    ],
  };
}

export function velocityMethods(source: ReportSource): Section {
  const { methods = [], analysis } = source;
  const table: Block = {
    kind: 'table',
    columns: [
      { header: 'Method' },
      { header: 'Pairs', numeric: true },
      { header: 'Bias', numeric: true },
      { header: 'RMS difference', detail: '95% interval', numeric: true },
    ],
    rows: methods.map(({ method, pairs, biasDeg, rmsDeg, rmsIntervalDeg }) => [
      { text: method === analysis.method ? `${method} (used in this report)` : method, detail: METHOD_TEXT[method] },
      `${pairs}`,
      formatDeg(biasDeg),
      withInterval(formatDeg(rmsDeg), rmsIntervalDeg),
    ]),
  };
  return {
    title: 'Velocity methods side by side',
    blocks:
      methods.length < 2
        ? []
        : [
            table,
            ...chartBlock(source, 'methodsBySpeed', 160),
            ...chartBlock(source, 'methods', 160).map((block) => overPairs(block, analysis)),
          ],
  };
}

/** Paper cannot be zoomed, so an hour at rest must not squeeze the pairs into a corner. */
function overPairs(block: ChartBlock, { series }: Analysis): ChartBlock {
  const { x, caption } = block.chart;
  const min = series.timeS[series.exclusion.indexOf(PAIRED)];
  const max = series.timeS[series.exclusion.lastIndexOf(PAIRED)];
  if (max === min || max - min > LEAST_SHARE_OF_PAIRS * (x.max - x.min)) return block;
  return {
    ...block,
    chart: { ...block.chart, x: { ...x, min, max }, caption: `${caption} From the first pair to the last.` },
  };
}

function speedFitBlocks({ speedFit, refined, verdict }: Analysis): Block[] {
  const facts = [...speedFitFacts(speedFit, ''), ...speedFitFacts(refined?.speedFit ?? null, ', refined')];
  if (facts.length === 0 || verdict.kind === 'bad-compass') return [];
  return [
    { kind: 'subheading', text: 'Compass and receiver, separated by speed' },
    { kind: 'facts', facts },
    { kind: 'footnote', text: 'From the fit σΔ² = σ₀² + σv²/v². σ₀ holds all that does not depend on speed.' },
  ];
}

function speedFitFacts(fit: SpeedFit | null, qualifier: string): Fact[] {
  if (!fit) return [];
  return [
    [`Compass σ₀${qualifier}`, formatDeg(fit.sigmaCompassDeg) + intervalText(fit.sigmaCompassIntervalDeg, '°')],
    [
      `Receiver σv${qualifier}`,
      `${formatFigure(fit.sigmaVelocityMps)} m/s${intervalText(fit.sigmaVelocityIntervalMps, ' m/s')}`,
    ],
  ];
}
