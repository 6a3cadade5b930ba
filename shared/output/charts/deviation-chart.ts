import { deviationDeg } from '../../compass/profile/deviation.ts';
import type { Deviation } from '../../compass/profile/profile.ts';
import { bearingAxis, type FigureSource, ofPairs } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, PathSeries } from './plotting/chart-definition.ts';

const CURVE_STEP_DEG = 2;

export function deviationChart({ analysis }: FigureSource<'series' | 'calibrated'>): ChartDefinition {
  const { series, calibrated } = analysis;
  const deviation = calibrated?.improves ? calibrated.deviation : null;
  const x = deviation ? series.refinedCompassDeg : series.compassDeg;
  const y = deviation
    ? series.refinedDifferenceDeg.map((leftDeg, i) => leftDeg + deviationDeg(deviation, x[i]))
    : ofPairs(series, series.differenceDeg);
  const curves = deviation ? [deviationCurve(deviation)] : [];
  const { axis, note } = differenceAxis([y, ...curves.map((curve) => curve.y)]);
  const caption = deviation
    ? 'The difference with every fitted correction applied but the deviation, and the curve fitted to it.'
    : 'A wave here is compass deviation, mostly from iron in the vehicle. This drive gives no curve that improves the heading.';
  return {
    title: 'Difference against heading',
    caption: caption + note,
    x: bearingAxis('Compass heading, before declination (°)'),
    y: axis,
    series: [{ kind: 'dots', label: 'Pairs', colour: 'difference', x, y }, ...curves],
  };
}

export function deviationCurve(deviation: Deviation, biasDeg = 0): PathSeries {
  const x = Float64Array.from({ length: 360 / CURVE_STEP_DEG + 1 }, (_, i) => i * CURVE_STEP_DEG);
  const y = x.map((compassDeg) => biasDeg + deviationDeg(deviation, compassDeg));
  return { kind: 'path', label: 'Deviation curve', colour: 'heading', x, y };
}
