import { analysedRuns, type Run, repeatability } from '../../analysis/campaign.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import type { SpeedUnit } from '../../math/series/speed-units.ts';
import { present } from '../wording/sentences.ts';
import { bySpeedChart, lookOf, marksOf } from './by-speed-chart.ts';
import { axisAround, bearingAxis, categoryAxis } from './chart-source.ts';
import { deviationCurve } from './deviation-chart.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, PathSeries } from './plotting/chart-definition.ts';

const MOST_NUMBERED_RUNS = 20;
const LEAST_BIAS_MARGIN_DEG = 0.1;

/** The runs laid over each other. They go by their numbers in the table. */
export function campaignCharts(runs: Run[], unit: SpeedUnit, { beforeAfter = false } = {}): ChartDefinition[] {
  const numbered = analysedRuns(runs).map((run, i, { length }) => {
    const number = runs.indexOf(run) + 1;
    return { ...run, number, look: lookOf(i, length, `Run ${number}`) };
  });
  if (!numbered.some(({ hasCompass }) => hasCompass)) return [];
  const words = {
    title: 'The runs by speed',
    caption: 'The RMS difference of the compass as installed, in each band.',
    yLabel: 'RMS difference (°)',
  };
  const curves = numbered.map(({ look, bands }) => ({ ...look, marks: marksOf(bands, 'rmsDeg') }));
  const following = numbered.filter(({ follows }) => follows);
  // A run's curve is the compass's own, whatever a profile has taken out.
  const profiled = numbered.some(({ correction }) => correction?.profile);
  const deviations = following.flatMap(({ deviation, look: { label, colour } }) =>
    deviation && !profiled ? { ...deviationCurve(deviation), label, colour } : [],
  );
  const biases = !beforeAfter && biasChart(runs, following);
  return present([bySpeedChart(words, curves, unit), biases, deviationsChart(deviations)]);
}

function biasChart(runs: Run[], following: { number: number; estimatedBiasDeg: number }[]): ChartDefinition | null {
  const { bias } = repeatability(runs);
  if (!bias) return null;
  const marks = following.map(({ number, estimatedBiasDeg }) => ({
    x: number - 1,
    y: bias.meanDeg + wrap180Deg(estimatedBiasDeg - bias.meanDeg),
  }));
  const biasesDeg = marks.map(({ y }) => y);
  const step = Math.ceil(runs.length / MOST_NUMBERED_RUNS);
  const numbers = runs.map((_, i) => (i % step === 0 ? `${i + 1}` : ''));
  const [x, y] = [Float64Array.of(-0.5, runs.length - 0.5), Float64Array.of(bias.meanDeg, bias.meanDeg)];
  return {
    title: 'Mean difference by run',
    caption: 'A step means that the mount or the route changed.',
    x: categoryAxis('Run', numbers),
    y: axisAround('Mean difference (°)', biasesDeg, (spanDeg) => Math.max(LEAST_BIAS_MARGIN_DEG, spanDeg / 4)),
    series: [
      { kind: 'path', label: 'Mean', colour: 'muted', dashed: true, x, y },
      { kind: 'marks', label: 'Run', colour: 'heading', shape: 'circle', marks },
    ],
  };
}

function deviationsChart(curves: PathSeries[]): ChartDefinition | null {
  if (curves.length === 0) return null;
  return {
    title: 'Deviation by run',
    caption: 'The curve of each run that determines one, without its bias.',
    x: bearingAxis('Compass heading (°)'),
    y: { ...differenceAxis(curves.map(({ y }) => y)).axis, label: 'Deviation (°)' },
    series: curves,
  };
}
