import { type Analysis, PAIRED } from '../../../analysis/types/analysis.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { formatDeg, formatFigure, formatInterval, intervalNote } from '../../wording/figures.ts';
import { METHOD_LABELS } from '../../wording/methods.ts';
import { calibrationFacts, paperTable, sourcesTable } from '../../wording/results.ts';
import type { Block, ChartBlock, Fact, Section } from '../document/report.ts';
import { METHOD_TEXT } from './equipment.ts';
import { chartBlock, type ReportSource } from './report-source.ts';
import { factBlock, findingBlock, tableBlocks } from './worded-blocks.ts';

const LEAST_SHARE_OF_PAIRS = 0.7;

export function theDrive(source: ReportSource): Section {
  return {
    title: 'The drive',
    blocks: [
      ...chartBlock(source, 'difference', 200).map((block) => overPairs(block, source.analysis)),
      ...chartBlock(source, 'angles', 160),
      ...chartBlock(source, 'speed', 110),
      ...chartBlock(source, 'sideslip', 140),
      ...chartBlock(source, 'track', 300),
    ],
  };
}

/** The charts of a short report. */
export function keyCharts(source: ReportSource): Section {
  return {
    title: 'The drive',
    blocks: [
      ...chartBlock(source, 'difference', 140).map((block) => overPairs(block, source.analysis)),
      ...chartBlock(source, 'field', 150),
      ...chartBlock(source, 'deviation', 140),
      ...chartBlock(source, 'sigma', 150),
    ],
  };
}

export function errorSources(source: ReportSource): Section {
  return {
    title: 'Where the difference comes from',
    blocks: [
      ...chartBlock(source, 'field', 210),
      ...chartBlock(source, 'motor', 180),
      ...chartBlock(source, 'sigma', 210),
      ...chartBlock(source, 'budget', 130),
      ...speedFitBlocks(source.analysis),
      ...chartBlock(source, 'deviation', 180),
      ...chartBlock(source, 'corrections', 130),
      ...chartBlock(source, 'histogram', 145),
      ...chartBlock(source, 'allan', 160),
    ],
  };
}

export function paperFigures({ analysis }: ReportSource): Section {
  const table = paperTable(analysis);
  return { title: table.title, blocks: tableBlocks(table, false) };
}

export function headingSources(source: ReportSource): Section {
  const { sources = [], options } = source;
  const others = sources.slice(1).flatMap(({ source: name, analysis }): Block[] => {
    const grave = analysis?.findings.filter(({ severity }) => severity !== 'note') ?? [];
    const fitted = analysis?.calibrated?.improves ? [factBlock(calibrationFacts(analysis.calibrated))] : [];
    return grave.length + fitted.length > 0 ? [{ kind: 'subheading', text: name }, findingBlock(grave), ...fitted] : [];
  });
  return {
    title: 'Heading sources side by side',
    blocks:
      sources.length < 2
        ? []
        : [
            ...tableBlocks(sourcesTable(sources), false),
            ...(options?.details ? [...chartBlock(source, 'sources', 170), ...others] : []),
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
      { header: 'Mean difference', numeric: true },
      { header: 'RMS difference', detail: '95% interval', numeric: true },
    ],
    rows: methods.map(({ method, pairs, biasDeg, rmsDeg, rmsIntervalDeg }) => [
      {
        text: `${METHOD_LABELS[method]}${method === analysis.method ? ' (used in this report)' : ''}`,
        detail: METHOD_TEXT[method],
      },
      `${pairs}`,
      formatDeg(biasDeg),
      { text: formatDeg(rmsDeg), detail: formatInterval(rmsIntervalDeg) },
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

function speedFitBlocks({ azimuthQuality: { speedFit: fit, basis }, verdict, settings }: Analysis): Block[] {
  if (!fit || verdict.kind === 'bad-compass') return [];
  const { label, perMps } = SPEED_UNITS[settings.speedUnit];
  const { low, high } = fit.sigmaVelocityIntervalMps;
  const facts: Fact[] = [
    ['Compass in motion', formatDeg(fit.sigmaCompassDeg) + intervalNote(fit.sigmaCompassIntervalDeg)],
    [
      'Receiver’s velocity',
      `${formatFigure(fit.sigmaVelocityMps * perMps)} ${label}${intervalNote({ low: low * perMps, high: high * perMps })}`,
    ],
  ];
  const of = basis === 'calibrated' ? 'after calibration' : 'as installed';
  return [
    { kind: 'subheading', text: 'Compass and receiver, separated by speed' },
    { kind: 'facts', facts },
    {
      kind: 'footnote',
      text: `One sigma, from the fit σΔ² = σ₀² + σv²/v² to the difference ${of}. σ₀ holds all that does not depend on speed.`,
    },
  ];
}
