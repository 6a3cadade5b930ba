import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import { type EpochSource, extentOf, HEADROOM, lineOverTime, overTime } from './chart-source.ts';
import type { ChartDefinition } from './plotting/chart-definition.ts';

export function speedChart(source: EpochSource): ChartDefinition {
  const { series } = source.analysis;
  const { label, perMps } = source.speedUnit ?? SPEED_UNITS.mps;
  const speeds = perMps === 1 ? series.speedMps : series.speedMps.map((speedMps) => speedMps * perMps);
  return {
    title: 'Speed',
    caption: 'Horizontal speed over the ground. The slower the vehicle, the less certain its azimuth.',
    ...overTime(source),
    y: { label: `Speed (${label})`, scale: 'linear', min: 0, max: Math.max(1, extentOf(speeds).max) * HEADROOM },
    series: [lineOverTime(series, speeds, '', 'speed')],
  };
}
