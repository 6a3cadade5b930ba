import { hasKnownValue } from '../../math/series/table.ts';
import { type EpochSource, type FigureSource, lineOverTime, overTime } from './chart-source.ts';
import type { ChartDefinition, LineSeries } from './plotting/chart-definition.ts';

export function anglesChart(source: EpochSource & FigureSource<'attitude'>): ChartDefinition {
  const { series } = source.analysis;
  const lines = [
    lineOverTime(
      series,
      series.azimuthDeg,
      source.analysis.attitude?.cannotTell === null ? 'Yaw of the attitude' : 'GNSS azimuth',
      'azimuth',
    ),
    lineOverTime(series, series.headingDeg, source.headingLabel ?? 'Compass heading', 'heading'),
  ];
  return {
    title: 'Azimuth and heading',
    caption: `From true north${source.headingLabel ? '' : ', before the mounting bias is removed'}. There is no azimuth at a standstill.`,
    ...overTime(source),
    y: { label: 'Angle (°)', scale: 'angle', min: 0, max: 360 },
    series: lines.filter(({ y }) => hasKnownValue(y)).map((line): LineSeries => ({ ...line, wrapsFromDeg: 0 })),
  };
}
