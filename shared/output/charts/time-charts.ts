import { type Analysis, type ComparisonTable, PAIRED } from '../../analysis/types/analysis.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import type { Drive } from '../../model/drive.ts';
import type { ReceiverSummary } from '../answer/receiver-summary.ts';
import { METHOD_LABELS } from '../wording/methods.ts';
import { present } from '../wording/sentences.ts';
import { lookOf, METHOD_COLOURS } from './by-speed-chart.ts';
import {
  bearingAxis,
  type ChartSource,
  type EpochSource,
  extentOf,
  type FigureSource,
  HEADROOM,
  lineOverTime,
  ofPairs,
  overTime,
} from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { BandSeries, ChartDefinition, ColourRole, LineSeries, Series } from './plotting/chart-definition.ts';

const BAND_SIGMAS = 2;

const latestBand = new LatestResult<BandSeries>();

export function anglesChart(source: EpochSource & FigureSource<'attitude'>): ChartDefinition {
  const { series, attitude } = source.analysis;
  const reference = attitude?.cannotTell === null ? 'Yaw of the attitude' : 'GNSS azimuth';
  const lines = [
    lineOverTime(series, series.azimuthDeg, reference, 'azimuth'),
    lineOverTime(series, series.headingDeg, source.headingLabel ?? 'Compass heading', 'heading'),
  ];
  return {
    title: 'Azimuth and heading',
    caption: `From true north${source.headingLabel ? '' : ', before the mounting bias is removed'}. There is no azimuth at a standstill.`,
    ...overTime(source),
    y: bearingAxis('Angle (°)'),
    series: lines.filter(({ y }) => hasKnownValue(y)).map((line): LineSeries => ({ ...line, wrapsFromDeg: 0 })),
  };
}

export function speedChart(source: EpochSource): ChartDefinition {
  const { series } = source.analysis;
  const { label, perMps } = source.speedUnit ?? SPEED_UNITS.mps;
  const speeds = perMps === 1 ? series.speedMps : series.speedMps.map((speedMps) => speedMps * perMps);
  return {
    title: 'Speed',
    caption: 'Horizontal speed over the ground. The slower the vehicle, the less certain its azimuth.',
    ...overTime(source),
    y: { label: `Speed (${label})`, scale: 'linear', min: 0, max: Math.max(1, extentOf(speeds).max) * HEADROOM },
    series: [lineOverTime(series, speeds, '', 'speed')],
  };
}

/** The scale suits `scaledTo`, and the caption says what lies beyond it. */
function differencesOverTime(
  source: EpochSource,
  { title, caption, yLabel }: { title: string; caption: string; yLabel?: string },
  scaledTo: LineSeries[],
  series: Series[] = scaledTo,
): ChartDefinition {
  const { axis, note } = differenceAxis(scaledTo.map(({ y }) => y));
  return { title, caption: caption + note, ...overTime(source), y: { ...axis, label: yLabel ?? axis.label }, series };
}

export function differenceChart(source: ChartSource): ChartDefinition {
  const { series, calibrated, sigmaMagDeg, pairedSigmaMagDeg } = source.analysis;
  const paired = differenceLine(series, 'Difference', 'difference');
  const excludedDeg = series.differenceDeg.slice();
  for (let i = 0; i < series.length; i++) if (series.exclusion[i] === PAIRED) excludedDeg[i] = Number.NaN;
  const lines = present([
    { ...differenceLine(series, 'Not compared', 'muted', excludedDeg), skipsUnknown: false },
    paired,
    calibrated?.improves && differenceLine(series, 'After calibration', 'refined', series.refinedDifferenceDeg),
  ]).filter(({ y }) => hasKnownValue(y));

  const predicts = source.paperPoints || source.analysis.sigmaVelocitySource !== 'paper';
  const band = latestBand.of(series.predictedDeg, [series.exclusion, pairedSigmaMagDeg], () =>
    twoSigmaBand(series, pairedSigmaMagDeg, 'Predicted'),
  );
  const predictedBy = Number.isNaN(sigmaMagDeg)
    ? 'the velocity sigma alone predicts'
    : 'the velocity sigma and the compass noise at rest predict';
  const caption = `Azimuth − heading − bias. ${predicts ? `The band is the ±${BAND_SIGMAS}σ that ${predictedBy}.` : ''}`;
  const shown = predicts ? [band, ...lines] : lines;
  return differencesOverTime(source, { title: 'Difference over time', caption }, [paired], shown);
}

function twoSigmaBand(series: ComparisonTable, pairedSigmaMagDeg: number, origin: string): BandSeries {
  const compassVarianceDeg2 = pairedSigmaMagDeg ** 2 || 0;
  const high = ofPairs(series, series.predictedDeg);
  const low = new Float64Array(series.length);
  for (let i = 0; i < series.length; i++) {
    high[i] = BAND_SIGMAS * Math.sqrt(high[i] * high[i] + compassVarianceDeg2);
    low[i] = -high[i];
  }
  const { y: _, ...line } = lineOverTime(series, high, `${origin} ±${BAND_SIGMAS}σ`, 'prediction');
  return { ...line, kind: 'band', low, high };
}

export function referenceErrorChart(drive: Drive, { series, reference }: ReceiverSummary): ChartDefinition | null {
  if (!reference) return null;
  const line = differenceLine(series, 'Error', 'difference');
  const caption = 'Azimuth − reference, while moving. The band is the ±2σ that the solution states.';
  const words = { title: 'Error over time', caption, yLabel: 'Error (°)' };
  return differencesOverTime({ drive, analysis: { series } }, words, [line], [twoSigmaBand(series, 0, 'Stated'), line]);
}

export function methodsChart({ methods = [], ...source }: ChartSource): ChartDefinition | null {
  if (methods.length < 2) return null;
  const lines = methods
    .toSorted(noisiestFirst)
    .map(({ method, series }) => differenceLine(series, METHOD_LABELS[method], METHOD_COLOURS[method]));
  const caption = 'Each method’s azimuth against the same compass. What they all share is not the method’s error.';
  return differencesOverTime(source, { title: 'Velocity methods over time', caption }, lines);
}

export function sourcesChart(source: ChartSource): ChartDefinition | null {
  const sources = source.sources?.flatMap(({ analysis }) => analysis ?? []) ?? [];
  if (sources.length < 2) return null;
  const lines = sources
    .toSorted(noisiestFirst)
    .map((each) => differenceLine(each.series, each.source, lookOf(sources.indexOf(each), 1, '').colour));
  const caption =
    'Each source against the same azimuth, after its own bias. What they all share is not the compass’s error.';
  return differencesOverTime(source, { title: 'Heading sources over time', caption }, lines);
}

function noisiestFirst(a: Analysis, b: Analysis): number {
  return b.rmsDeg - a.rmsDeg;
}

export function sideslipChart(source: ChartSource): ChartDefinition | null {
  const { series, settings } = source.analysis;
  if (!hasKnownValue(series.sideslipDeg)) return null;
  const caption = `GNSS azimuth − ${settings.referenceHeading}, moving forward: positive when the vehicle slips to the right.`;
  const line = differenceLine(series, '', 'difference', series.sideslipDeg);
  return differencesOverTime(source, { title: 'Sideslip', caption, yLabel: 'Sideslip (°)' }, [line]);
}

/** By default that of the differences of the pairs. */
function differenceLine(
  series: ComparisonTable,
  label: string,
  colour: ColourRole,
  differencesDeg = ofPairs(series, series.differenceDeg),
): LineSeries {
  return { ...lineOverTime(series, differencesDeg, label, colour), wrapsFromDeg: -180 };
}
