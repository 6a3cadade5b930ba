import type { ReceiverFigures } from '../../analysis/receiver/compare-with-reference.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import { METHOD_LABELS } from '../wording/methods.ts';
import { bySpeedChart, lookOf, marksOf, type SpeedCurve } from './by-speed-chart.ts';
import type { ChartDefinition } from './plotting/chart-definition.ts';

export function receiverSigmaChart({ bands, reference, settings }: ReceiverFigures): ChartDefinition {
  const errors = reference?.bands ?? [];
  const curves: SpeedCurve[] = [
    { label: 'Stated σ, median', colour: 'prediction', shape: 'circle', marks: marksOf(bands, 'statedMedianDeg') },
    { label: 'Jitter', colour: 'muted', shape: 'square', marks: reference ? [] : marksOf(bands, 'jitterDeg') },
    { label: 'Error, median', colour: 'difference', shape: 'square', marks: marksOf(errors, 'azimuthMedianDeg') },
    { label: 'Error, 95%', colour: 'refined', shape: 'diamond', marks: marksOf(errors, 'azimuth95Deg') },
  ];
  const caption = 'Each band at its mean speed. A steady velocity error gives a straight, falling line.';
  const words = { title: 'The azimuth against speed', caption, yLabel: 'Angle (°)' };
  return bySpeedChart(words, curves, SPEED_UNITS[settings.speedUnit]);
}

export function receiverMethodsChart(methods: ReceiverFigures[]): ChartDefinition {
  const [{ reference, settings }] = methods;
  const curves = methods.map((each, i) => ({
    ...lookOf(i, methods.length, METHOD_LABELS[each.method]),
    marks: reference ? marksOf(each.reference?.bands ?? [], 'azimuthMedianDeg') : marksOf(each.bands, 'jitterDeg'),
  }));
  const caption = reference
    ? 'The median error against the reference, in each band.'
    : 'The noise from one epoch to the next. Smoothing lowers it, whether or not it is nearer the truth.';
  const words = { title: 'Velocity methods by speed', caption, yLabel: reference ? 'Median error (°)' : 'Jitter (°)' };
  return bySpeedChart(words, curves, SPEED_UNITS[settings.speedUnit]);
}
