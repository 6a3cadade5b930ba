import type { Figures } from '../../analysis/types/analysis.ts';
import { logAxis } from './chart-source.ts';
import type { ChartDefinition } from './plotting/chart-definition.ts';

export function allanChart({ analysis }: { analysis: Pick<Figures, 'stationary'> }): ChartDefinition | null {
  const points = analysis.stationary?.allan.filter(({ deviationDeg }) => deviationDeg > 0) ?? [];
  if (points.length < 2 || analysis.stationary?.moved) return null;
  const x = Float64Array.from(points, ({ tauS }) => tauS);
  const y = Float64Array.from(points, ({ deviationDeg }) => deviationDeg);
  const whiteNoiseDeg = x.map((tauS) => y[0] * Math.sqrt(x[0] / tauS));
  return {
    title: 'Allan deviation of the compass at rest',
    caption: 'Averaging helps for as long as the curve falls. Where it levels off or rises, drift has taken over.',
    x: logAxis('Averaging time (s)', [...x]),
    y: logAxis('Allan deviation (°)', [...y]),
    series: [
      { kind: 'path', label: 'White noise', colour: 'muted', dashed: true, x, y: whiteNoiseDeg },
      { kind: 'path', label: 'Compass', colour: 'heading', x, y },
    ],
  };
}
