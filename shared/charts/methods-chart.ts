import type { Method } from '../records/track.ts';
import { type ChartSource, lineOverTime, logAxis, METRES_PER_SECOND, ofPairs, overTime } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, ColourRole, LineSeries, Series } from './plotting/chart-definition.ts';

const METHOD_COLOURS: Record<Method, ColourRole> = {
  receiver: 'azimuth',
  doppler: 'heading',
  carrier: 'refined',
  position: 'muted',
  best: 'reference',
  filter: 'prediction',
};

export function methodsChart(source: ChartSource): ChartDefinition | null {
  const { methods = [] } = source;
  if (methods.length < 2) return null;
  const noisiestFirst = methods.toSorted((a, b) => b.rmsDeg - a.rmsDeg);
  const lines = noisiestFirst.map(({ method, series }): LineSeries => {
    const line = lineOverTime(series, ofPairs(series, series.differenceDeg), method, METHOD_COLOURS[method]);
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
  speedUnit = METRES_PER_SECOND,
}: ChartSource): ChartDefinition | null {
  if (methods.length < 2) return null;
  const curves = methods.map(({ method, bands }) => ({
    method,
    marks: bands
      .filter((band) => band.rmsDeg > 0)
      .map((band) => ({ x: band.meanSpeedMps * speedUnit.perMps, y: band.rmsDeg })),
  }));
  const all = curves.flatMap(({ marks }) => marks);
  return {
    title: 'Velocity methods by speed',
    caption: 'The RMS difference of each method in each band. The compass’s own error sets a floor under them all.',
    x: logAxis(
      `Speed (${speedUnit.label})`,
      all.map(({ x }) => x),
    ),
    y: logAxis(
      'RMS difference (°)',
      all.map(({ y }) => y),
    ),
    series: curves.flatMap(({ method, marks }): Series[] => {
      const colour = METHOD_COLOURS[method];
      const x = Float64Array.from(marks, (mark) => mark.x);
      const y = Float64Array.from(marks, (mark) => mark.y);
      return [
        { kind: 'path', label: '', colour, x, y },
        { kind: 'marks', shape: 'circle', label: method, colour, marks },
      ];
    }),
  };
}
