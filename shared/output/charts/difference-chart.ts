import type { ComparisonTable } from '../../analysis/types/analysis.ts';
import { PAIRED } from '../../analysis/types/analysis.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { longestStepS } from '../../math/series/sampling.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { type ChartSource, lineOverTime, ofPairs, overTime } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { BandSeries, ChartDefinition, LineSeries } from './plotting/chart-definition.ts';

const BAND_SIGMAS = 2;

const latestBand = new LatestResult<BandSeries>();

export function differenceChart(source: ChartSource): ChartDefinition {
  const { series, calibrated, sigmaMagDeg, pairedSigmaMagDeg } = source.analysis;
  const pairedDeg = ofPairs(series, series.differenceDeg);
  const excludedDeg = series.differenceDeg.slice();
  for (let i = 0; i < series.length; i++) if (series.exclusion[i] === PAIRED) excludedDeg[i] = Number.NaN;
  const lines = [
    { ...lineOverTime(series, excludedDeg, 'Not compared', 'muted'), skipsUnknown: false },
    lineOverTime(series, pairedDeg, 'Difference', 'difference'),
    ...(calibrated?.improves
      ? [lineOverTime(series, series.refinedDifferenceDeg, 'After calibration', 'refined')]
      : []),
  ];

  const predicts = source.paperPoints || source.analysis.sigmaVelocitySource !== 'paper';
  const band = latestBand.of(series.predictedDeg, [series.exclusion, pairedSigmaMagDeg], () =>
    twoSigmaBand(series, pairedSigmaMagDeg),
  );
  const { axis, note } = differenceAxis([pairedDeg]);
  const predictedBy = Number.isNaN(sigmaMagDeg)
    ? 'the velocity sigma alone predicts'
    : 'the velocity sigma and the compass noise at rest predict';
  return {
    title: 'Difference over time',
    caption: `Azimuth − heading − bias. ${predicts ? `The band is the ±${BAND_SIGMAS}σ that ${predictedBy}.` : ''}${note}`,
    ...overTime(source),
    y: axis,
    series: [
      ...(predicts ? [band] : []),
      ...lines.filter(({ y }) => hasKnownValue(y)).map((line): LineSeries => ({ ...line, wrapsFromDeg: -180 })),
    ],
  };
}

export function twoSigmaBand(series: ComparisonTable, pairedSigmaMagDeg: number): BandSeries {
  const compassVarianceDeg2 = pairedSigmaMagDeg ** 2 || 0;
  const high = ofPairs(series, series.predictedDeg);
  const low = new Float64Array(series.length);
  for (let i = 0; i < series.length; i++) {
    high[i] = BAND_SIGMAS * Math.sqrt(high[i] * high[i] + compassVarianceDeg2);
    low[i] = -high[i];
  }
  const look = { label: `Predicted ±${BAND_SIGMAS}σ`, colour: 'prediction' } as const;
  return {
    kind: 'band',
    ...look,
    x: series.timeS,
    low,
    high,
    longestStep: longestStepS(series.timeS),
    skipsUnknown: true,
  };
}
