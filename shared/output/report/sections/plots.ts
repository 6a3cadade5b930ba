import { type Analysis, PAIRED } from '../../../analysis/types/analysis.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { CHARTS, type ChartId } from '../../charts/chart-table.ts';
import type { ChartDefinition } from '../../charts/plotting/chart-definition.ts';
import { formatDeg, formatFigure, formatInterval, intervalNote } from '../../wording/figures.ts';
import { METHOD_LABELS } from '../../wording/methods.ts';
import { calibrationFacts, paperTable, sourcesTable } from '../../wording/results.ts';
import {
  charted,
  factBlock,
  factRows,
  findingBlock,
  footnote,
  type Parts,
  section,
  table,
  tableBlocks,
  titled,
} from '../document/blocks.ts';
import type { Section } from '../document/report.ts';
import { METHOD_TEXT } from './equipment.ts';
import type { ReportSource } from './report-source.ts';

const LEAST_SHARE_OF_PAIRS = 0.7;

/** Each chart at its height in points, if the drive has something for it. */
function charts(source: ReportSource, heightsPt: Partial<Record<ChartId, number>>): Parts {
  const { analysis, options } = source;
  const speedUnit = SPEED_UNITS[analysis.settings.speedUnit];
  return Object.entries(heightsPt).map(([id, heightPt]) => {
    const chart = CHARTS[id as ChartId]({ ...source, speedUnit, paperPoints: options.paperPoints });
    return charted(chart && (id === 'difference' || id === 'methods') ? overPairs(chart, analysis) : chart, heightPt);
  });
}

export function theDrive(source: ReportSource): Section {
  return section('The drive', charts(source, { difference: 200, angles: 160, speed: 110, sideslip: 140, track: 300 }));
}

/** The charts of a short report. */
export function keyCharts(source: ReportSource): Section {
  return section('The drive', charts(source, { difference: 140, field: 150, deviation: 140, sigma: 150 }));
}

export function errorSources(source: ReportSource): Section {
  return section(
    'Where the difference comes from',
    charts(source, { field: 210, motor: 180, sigma: 210, budget: 130 }),
    speedFitBlocks(source.analysis),
    charts(source, { deviation: 180, corrections: 130, histogram: 145, allan: 160 }),
  );
}

export function paperFigures({ analysis }: ReportSource): Section {
  const figures = paperTable(analysis);
  return section(figures.title, tableBlocks(figures, false));
}

export function headingSources(source: ReportSource): Section {
  const { sources = [], options } = source;
  const others = sources.slice(1).map(({ source: name, analysis }) => {
    const fitted = analysis?.calibrated?.improves && factBlock(calibrationFacts(analysis.calibrated));
    return titled(name, findingBlock(analysis?.findings.filter(({ severity }) => severity !== 'note') ?? []), fitted);
  });
  const details = options.details && [charts(source, { sources: 170 }), others];
  return section(
    'Heading sources side by side',
    sources.length > 1 && [tableBlocks(sourcesTable(sources), false), details],
  );
}

export function velocityMethods(source: ReportSource): Section {
  const { methods = [], analysis } = source;
  const head = ['Method', 'Pairs', 'Mean difference', { text: 'RMS difference', detail: '95% interval' }];
  const rows = methods.map(({ method, pairs, biasDeg, rmsDeg, rmsIntervalDeg }) => {
    const text = `${METHOD_LABELS[method]}${method === analysis.method ? ' (used in this report)' : ''}`;
    const rms = { text: formatDeg(rmsDeg), detail: formatInterval(rmsIntervalDeg) };
    return [{ text, detail: METHOD_TEXT[method] }, `${pairs}`, formatDeg(biasDeg), rms];
  });
  const compared = methods.length > 1 && [table(head, rows), charts(source, { methodsBySpeed: 160, methods: 160 })];
  return section('Velocity methods side by side', compared);
}

/** Paper cannot be zoomed, so an hour at rest must not squeeze the pairs into a corner. */
function overPairs(chart: ChartDefinition, { series }: Analysis): ChartDefinition {
  const { x, caption } = chart;
  const min = series.timeS[series.exclusion.indexOf(PAIRED)];
  const max = series.timeS[series.exclusion.lastIndexOf(PAIRED)];
  if (max === min || max - min > LEAST_SHARE_OF_PAIRS * (x.max - x.min)) return chart;
  return { ...chart, x: { ...x, min, max }, caption: `${caption} From the first pair to the last.` };
}

function speedFitBlocks({ azimuthQuality: { speedFit: fit, basis }, verdict, settings }: Analysis): Parts {
  if (!fit || verdict.kind === 'bad-compass') return [];
  const { label, perMps } = SPEED_UNITS[settings.speedUnit];
  const { low, high } = fit.sigmaVelocityIntervalMps;
  const interval = intervalNote({ low: low * perMps, high: high * perMps });
  const of = basis === 'calibrated' ? 'after calibration' : 'as installed';
  const note = `One sigma, from the fit σΔ² = σ₀² + σv²/v² to the difference ${of}. σ₀ holds all that does not depend on speed.`;
  const facts = factRows([
    ['Compass in motion', formatDeg(fit.sigmaCompassDeg) + intervalNote(fit.sigmaCompassIntervalDeg)],
    ['Receiver’s velocity', `${formatFigure(fit.sigmaVelocityMps * perMps)} ${label}${interval}`],
  ]);
  return titled('Compass and receiver, separated by speed', facts, footnote(note));
}
