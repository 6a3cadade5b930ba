import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import type { Method } from '../../model/track.ts';
import { METHOD_LABELS } from '../wording/methods.ts';
import { bySpeedChart, type SpeedCurve } from './by-speed-chart.ts';
import { type ChartSource, lineOverTime, ofPairs, overTime } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, ColourRole, LineSeries } from './plotting/chart-definition.ts';

const METHOD_COLOURS: Record<Method, ColourRole> = {
  receiver: 'azimuth',
  doppler: 'heading',
  carrier: 'refined',
  position: 'muted',
  best: 'reference',
  filter: 'prediction',
  smooth: 'level5',
};

export function methodsChart(source: ChartSource): ChartDefinition | null {
  const { methods = [] } = source;
  if (methods.length < 2) return null;
  const noisiestFirst = methods.toSorted((a, b) => b.rmsDeg - a.rmsDeg);
  const lines = noisiestFirst.map(({ method, series }): LineSeries => {
    const line = lineOverTime(
      series,
      ofPairs(series, series.differenceDeg),
      METHOD_LABELS[method],
      METHOD_COLOURS[method],
    );
    return { ...line, wrapsFromDeg: -180 };
  });
  const { axis, note } = differenceAxis(lines.map(({ y }) => y));
  return {
    title: 'Velocity methods over time',
    caption: `Each method’s azimuth against the same compass. What they all share is not the method’s error.${note}`,
    ...overTime(source),
    y: axis,
    series: lines,
  };
}

export function methodsBySpeedChart({
  methods = [],
  speedUnit = SPEED_UNITS.mps,
}: ChartSource): ChartDefinition | null {
  if (methods.length < 2) return null;
  const curves = methods.map(
    ({ method, bands }): SpeedCurve => ({
      label: METHOD_LABELS[method],
      colour: METHOD_COLOURS[method],
      shape: 'circle',
      marks: bands.map((band) => ({ x: band.meanSpeedMps, y: band.rmsDeg })),
    }),
  );
  const caption =
    'The RMS difference of each method in each band. The compass’s own error sets a floor under them all.';
  return bySpeedChart({ title: 'Velocity methods by speed', caption, yLabel: 'RMS difference (°)' }, curves, speedUnit);
}
