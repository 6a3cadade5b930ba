import { analysedRuns, type Run, repeatability } from '../../analysis/campaign.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import type { SpeedUnit } from '../../math/series/speed-units.ts';
import { bySpeedChart, lookOf } from './by-speed-chart.ts';
import { extentOf } from './chart-source.ts';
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
  const curves = numbered.map(({ look, bands }) => ({
    ...look,
    marks: bands.map((band) => ({ x: band.meanSpeedMps, y: band.rmsDeg })),
  }));
  const following = numbered.filter(({ follows }) => follows);
  // A run's curve is the compass's own, whatever a profile has taken out.
  const profiled = numbered.some(({ correction }) => correction?.profile);
  const deviations = following.flatMap(({ deviation, look: { label, colour } }) =>
    deviation && !profiled ? { ...deviationCurve(deviation), label, colour } : [],
  );
  return [
    bySpeedChart(words, curves, unit),
    beforeAfter ? null : biasChart(runs, following),
    deviationsChart(deviations),
  ].filter((chart) => chart !== null);
}

function biasChart(runs: Run[], following: { number: number; estimatedBiasDeg: number }[]): ChartDefinition | null {
  const { bias } = repeatability(runs);
  if (!bias) return null;
  const marks = following.map(({ number, estimatedBiasDeg }) => ({
    x: number - 1,
    y: bias.meanDeg + wrap180Deg(estimatedBiasDeg - bias.meanDeg),
  }));
  const { min, max } = extentOf(marks.map(({ y }) => y));
  const marginDeg = Math.max(LEAST_BIAS_MARGIN_DEG, (max - min) / 4);
  const x = { label: 'Run', min: -0.5, max: runs.length - 0.5 };
  const step = Math.ceil(runs.length / MOST_NUMBERED_RUNS);
  return {
    title: 'Mean difference by run',
    caption: 'A step means that the mount or the route changed.',
    x: { ...x, scale: 'category', categories: runs.map((_, i) => (i % step === 0 ? `${i + 1}` : '')) },
    y: { label: 'Mean difference (°)', scale: 'linear', min: min - marginDeg, max: max + marginDeg },
    series: [
      {
        kind: 'path',
        label: 'Mean',
        colour: 'muted',
        dashed: true,
        x: Float64Array.of(x.min, x.max),
        y: Float64Array.of(bias.meanDeg, bias.meanDeg),
      },
      { kind: 'marks', label: 'Run', colour: 'heading', shape: 'circle', marks },
    ],
  };
}

function deviationsChart(curves: PathSeries[]): ChartDefinition | null {
  if (curves.length === 0) return null;
  return {
    title: 'Deviation by run',
    caption: 'The curve of each run that determines one, without its bias.',
    x: { label: 'Compass heading (°)', scale: 'angle', min: 0, max: 360 },
    y: { ...differenceAxis(curves.map(({ y }) => y)).axis, label: 'Deviation (°)' },
    series: curves,
  };
}
