import type { ReceiverFigures } from '../../analysis/receiver/compare-with-reference.ts';
import type { ReferenceBand } from '../../analysis/receiver/reference-score.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import type { Drive } from '../../model/drive.ts';
import type { ReceiverSummary } from '../answer/receiver-summary.ts';
import { METHOD_LABELS } from '../wording/methods.ts';
import { bySpeedChart, lookOf, type SpeedCurve } from './by-speed-chart.ts';
import { lineOverTime, ofPairs, overTime } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import { twoSigmaBand } from './difference-chart.ts';
import type { ChartDefinition, Mark } from './plotting/chart-definition.ts';

type Own = 'statedMedianDeg' | 'jitterDeg';

function ownMarks({ bands }: ReceiverFigures, figure: Own): Mark[] {
  return bands.map((band) => ({ x: band.meanSpeedMps, y: band[figure] }));
}

function errorMarks({ reference }: ReceiverFigures, figure: keyof ReferenceBand): Mark[] {
  return reference?.bands.map((band) => ({ x: band.meanSpeedMps, y: band[figure] })) ?? [];
}

export function receiverSigmaChart(figures: ReceiverFigures): ChartDefinition {
  const curves: SpeedCurve[] = [
    { label: 'Stated σ, median', colour: 'prediction', shape: 'circle', marks: ownMarks(figures, 'statedMedianDeg') },
    {
      label: 'Jitter',
      colour: 'muted',
      shape: 'square',
      marks: figures.reference ? [] : ownMarks(figures, 'jitterDeg'),
    },
    { label: 'Error, median', colour: 'difference', shape: 'square', marks: errorMarks(figures, 'azimuthMedianDeg') },
    { label: 'Error, 95%', colour: 'refined', shape: 'diamond', marks: errorMarks(figures, 'azimuth95Deg') },
  ];
  const caption = 'Each band at its mean speed. A steady velocity error gives a straight, falling line.';
  return bySpeedChart(
    { title: 'The azimuth against speed', caption, yLabel: 'Angle (°)' },
    curves,
    SPEED_UNITS[figures.settings.speedUnit],
  );
}

export function receiverMethodsChart(methods: ReceiverFigures[]): ChartDefinition {
  const [{ reference, settings }] = methods;
  const curves = methods.map((figures, i) => ({
    ...lookOf(i, methods.length, METHOD_LABELS[figures.method]),
    marks: reference ? errorMarks(figures, 'azimuthMedianDeg') : ownMarks(figures, 'jitterDeg'),
  }));
  const caption = reference
    ? 'The median error against the reference, in each band.'
    : 'The noise from one epoch to the next. Smoothing lowers it, whether or not it is nearer the truth.';
  const words = { title: 'Velocity methods by speed', caption, yLabel: reference ? 'Median error (°)' : 'Jitter (°)' };
  return bySpeedChart(words, curves, SPEED_UNITS[settings.speedUnit]);
}

export function referenceErrorChart(drive: Drive, { series, reference }: ReceiverSummary): ChartDefinition | null {
  if (!reference) return null;
  const errorsDeg = ofPairs(series, series.differenceDeg);
  const { axis, note } = differenceAxis([errorsDeg]);
  return {
    title: 'Error over time',
    caption: `Azimuth − reference, while moving. The band is the ±2σ that the solution states.${note}`,
    ...overTime({ drive, analysis: { series } }),
    y: { ...axis, label: 'Error (°)' },
    series: [
      { ...twoSigmaBand(series, 0), label: 'Stated ±2σ' },
      { ...lineOverTime(series, errorsDeg, 'Error', 'difference'), wrapsFromDeg: -180 },
    ],
  };
}
