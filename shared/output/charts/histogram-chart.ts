import { type FigureSource, HEADROOM } from './chart-source.ts';
import type { ChartDefinition } from './plotting/chart-definition.ts';

const CURVE_POINTS = 200;

export function histogramChart({ analysis }: FigureSource<'histogram' | 'pairs' | 'rmsDeg'>): ChartDefinition {
  const { histogram, pairs, rmsDeg } = analysis;
  const { startDeg, binWidthDeg, counts } = histogram;
  const spanDeg = counts.length * binWidthDeg;
  const bars = counts.map((count, i) => ({ x: startDeg + (i + 0.5) * binWidthDeg, y: count }));
  const x = Float64Array.from({ length: CURVE_POINTS + 1 }, (_, i) => startDeg + (spanDeg * i) / CURVE_POINTS);
  const peak = (pairs * binWidthDeg) / (rmsDeg * Math.sqrt(2 * Math.PI));
  const y = x.map((differenceDeg) => peak * Math.exp(-((differenceDeg / rmsDeg) ** 2) / 2));
  return {
    title: 'Histogram of the difference',
    caption:
      'Noise alone would follow the curve. A mix of speeds sharpens the peak; deviation flattens or splits it. The end bars hold all beyond them.',
    x: { label: 'Difference (°)', scale: spanDeg > 180 ? 'angle' : 'linear', min: startDeg, max: startDeg + spanDeg },
    y: { label: 'Pairs', scale: 'linear', min: 0, max: Math.max(1, ...counts, Math.min(peak, pairs)) * HEADROOM },
    series: [
      { kind: 'bars', label: 'Pairs', colour: 'difference', width: binWidthDeg * 0.9, bars },
      { kind: 'path', label: 'Normal distribution of the same RMS', colour: 'heading', x, y },
    ],
  };
}
