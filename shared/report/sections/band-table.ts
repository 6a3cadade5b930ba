import type { Analysis, Band } from '../../comparison/terms/analysis.ts';
import type { Interval } from '../../statistics/interval.ts';
import { bandLabel, formatDeg, formatFigure, formatInterval, sigmaGnssText } from '../../wording/figures.ts';
import type { Cell, TableBlock } from '../document/report.ts';

const INTERVAL = '95% interval';

export function withInterval(text: string, interval: Interval): Cell {
  return Number.isFinite(interval.low + interval.high) ? { text, detail: formatInterval(interval) } : text;
}

/** The paper's table: a row for each band that has pairs, and one for them all. */
export function bandTable({ bands, pairs, rmsDeg, rmsIntervalDeg, refined, sigmaMagDeg }: Analysis): TableBlock {
  const columns: (TableBlock['columns'][number] & { cell(band: Band, index: number): Cell; total?: Cell })[] = [
    { header: 'Speed', cell: (band) => bandLabel(band), total: 'All speeds' },
    { header: 'Pairs', cell: (band) => `${band.pairs}`, total: `${pairs}` },
    { header: 'Mean', detail: 'm/s', cell: (band) => formatFigure(band.meanSpeedMps) },
    {
      header: 'RMS difference',
      detail: INTERVAL,
      cell: (band) => withInterval(formatDeg(band.rmsDeg), band.rmsIntervalDeg),
      total: withInterval(formatDeg(rmsDeg), rmsIntervalDeg),
    },
    { header: 'σ GNSS', detail: Number.isNaN(sigmaMagDeg) ? 'needs σ mag' : INTERVAL, cell: sigmaGnssCell },
    { header: 'Predicted', detail: 'σv/v', cell: (band) => formatDeg(band.predictedDeg) },
  ];
  if (refined) {
    const cell = (_: Band, i: number): Cell =>
      withInterval(formatDeg(refined.bands[i].rmsDeg), refined.bands[i].rmsIntervalDeg);
    columns.push({ header: 'Refined RMS', detail: INTERVAL, cell, total: formatDeg(refined.rmsDeg) });
  }
  const rows = bands.flatMap((band, i) => (band.pairs > 0 ? [columns.map(({ cell }) => cell(band, i))] : []));
  return {
    kind: 'table',
    columns: columns.map(({ header, detail }, i) => ({ header, detail, numeric: i > 0 })),
    rows: [...rows, columns.map(({ total = '' }) => total)],
    totalled: true,
  };
}

function sigmaGnssCell(band: Band): Cell {
  const text = sigmaGnssText(band);
  return band.belowCompassNoise
    ? { text, detail: 'below compass noise' }
    : withInterval(text, band.sigmaGnssIntervalDeg);
}

export function spreadTable({ bands }: Analysis): TableBlock {
  return {
    kind: 'table',
    columns: [
      { header: 'Speed' },
      { header: 'Pairs', numeric: true },
      { header: 'Worth', detail: 'independent pairs', numeric: true },
      { header: 'Median', detail: 'of the size', numeric: true },
      { header: '95th percentile', detail: 'of the size', numeric: true },
    ],
    rows: bands.map((band) => [
      bandLabel(band),
      `${band.pairs}`,
      band.effectivePairs > 0 ? band.effectivePairs.toFixed(0) : '–',
      formatDeg(band.medianDeg),
      formatDeg(band.percentile95Deg),
    ]),
  };
}
