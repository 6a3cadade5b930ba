import { deviationDeg } from '../calibration/terms/deviation.ts';
import type { Analysis } from '../comparison/terms/analysis.ts';
import { type FigureSource, ofPairs } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, Series } from './plotting/chart-definition.ts';

const CURVE_STEP_DEG = 2;

export function deviationChart({ analysis }: FigureSource<'series' | 'refined'>): ChartDefinition {
  const { x, y, caption } = pairsByHeading(analysis);
  const series: Series[] = [{ kind: 'dots', label: 'Pairs', colour: 'difference', x, y }];
  const scaledTo = [y];
  const deviation = analysis.refined?.deviation;
  if (deviation) {
    const headingsDeg = Float64Array.from({ length: 360 / CURVE_STEP_DEG + 1 }, (_, i) => i * CURVE_STEP_DEG);
    const curveDeg = headingsDeg.map((headingDeg) => deviationDeg(deviation, headingDeg));
    series.push({ kind: 'path', label: 'Deviation curve', colour: 'heading', x: headingsDeg, y: curveDeg });
    scaledTo.push(curveDeg);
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

function pairsByHeading({ series, refined }: Pick<Analysis, 'series' | 'refined'>): {
  x: Float64Array;
  y: Float64Array;
  caption: string;
} {
  const deviation = refined?.deviation;
  if (!deviation) {
    const why = refined ? 'This drive cannot determine a deviation curve.' : 'Refinement fits a curve to it.';
    const caption = `A wave here is compass deviation, mostly from iron in the vehicle. ${why}`;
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
