import type { Analysis } from '../../analysis/types/analysis.ts';
import { deviationDeg } from '../../compass/profile/deviation.ts';
import type { Deviation } from '../../compass/profile/profile.ts';
import { type FigureSource, ofPairs } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, PathSeries, Series } from './plotting/chart-definition.ts';

const CURVE_STEP_DEG = 2;

export function deviationChart({ analysis }: FigureSource<'series' | 'calibrated'>): ChartDefinition {
  const { x, y, caption } = pairsByHeading(analysis);
  const series: Series[] = [{ kind: 'dots', label: 'Pairs', colour: 'difference', x, y }];
  const scaledTo = [y];
  const deviation = offeredDeviation(analysis);
  if (deviation) {
    const curve = deviationCurve(deviation);
    series.push(curve);
    scaledTo.push(curve.y);
  }
  const { axis, note } = differenceAxis(scaledTo);
  return {
    title: 'Difference against heading',
    caption: caption + note,
    x: { label: 'Compass heading, before declination (°)', scale: 'angle', min: 0, max: 360 },
    y: axis,
    series,
  };
}

export function deviationCurve(deviation: Deviation): PathSeries {
  const x = Float64Array.from({ length: 360 / CURVE_STEP_DEG + 1 }, (_, i) => i * CURVE_STEP_DEG);
  return {
    kind: 'path',
    label: 'Deviation curve',
    colour: 'heading',
    x,
    y: x.map((deg) => deviationDeg(deviation, deg)),
  };
}

function offeredDeviation({ calibrated }: Pick<Analysis, 'calibrated'>): Deviation | null {
  return calibrated?.improves ? calibrated.deviation : null;
}

function pairsByHeading(analysis: Pick<Analysis, 'series' | 'calibrated'>): {
  x: Float64Array;
  y: Float64Array;
  caption: string;
} {
  const { series } = analysis;
  const deviation = offeredDeviation(analysis);
  if (!deviation) {
    const caption =
      'A wave here is compass deviation, mostly from iron in the vehicle. This drive gives no curve that improves the heading.';
    return { x: series.compassDeg, y: ofPairs(series, series.differenceDeg), caption };
  }
  const x = series.refinedCompassDeg;
  const y = series.refinedDifferenceDeg.map((leftDeg, i) => leftDeg + deviationDeg(deviation, x[i]));
  return {
    x,
    y,
    caption: 'The difference with every fitted correction applied but the deviation, and the curve fitted to it.',
  };
}
