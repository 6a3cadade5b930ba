import { hasKnownValue } from '../../math/series/table.ts';
import { lookOf } from './by-speed-chart.ts';
import { type ChartSource, lineOverTime, ofPairs, overTime } from './chart-source.ts';
import { differenceAxis } from './difference-axis.ts';
import type { ChartDefinition, LineSeries } from './plotting/chart-definition.ts';

export function sourcesChart(source: ChartSource): ChartDefinition | null {
  const sources = source.sources?.flatMap(({ analysis }) => analysis ?? []) ?? [];
  if (sources.length < 2) return null;
  const lines = sources
    .map(({ source: name, series, rmsDeg }, i) => {
      const line = lineOverTime(series, ofPairs(series, series.differenceDeg), name, lookOf(i, 1, name).colour);
      return { rmsDeg, line: { ...line, wrapsFromDeg: -180 } satisfies LineSeries };
    })
    .sort((a, b) => b.rmsDeg - a.rmsDeg)
    .map(({ line }) => line);
  const { axis, note } = differenceAxis(lines.map(({ y }) => y));
  return {
    title: 'Heading sources over time',
    caption: `Each source against the same azimuth, after its own bias. What they all share is not the compass’s error.${note}`,
    ...overTime(source),
    y: axis,
    series: lines,
  };
}

export function sideslipChart(source: ChartSource): ChartDefinition | null {
  const { series, settings } = source.analysis;
  if (!hasKnownValue(series.sideslipDeg)) return null;
  const { axis, note } = differenceAxis([series.sideslipDeg]);
  return {
    title: 'Sideslip',
    caption: `GNSS azimuth − ${settings.referenceHeading}, moving forward: positive when the vehicle slips to the right.${note}`,
    ...overTime(source),
    y: { ...axis, label: 'Sideslip (°)' },
    series: [{ ...lineOverTime(series, series.sideslipDeg, '', 'difference'), wrapsFromDeg: -180 }],
  };
}
