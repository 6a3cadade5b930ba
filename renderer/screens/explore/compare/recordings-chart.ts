import { logAxis, type SpeedUnit } from '../../../../shared/charts/chart-source.ts';
import type { ChartDefinition, Series } from '../../../../shared/charts/plotting/chart-definition.ts';
import type { Side } from './side-by-side.tsx';

const LOOKS = [
  { colour: 'azimuth', shape: 'circle' },
  { colour: 'heading', shape: 'diamond' },
] as const;

export function recordingsChart(sides: Side[], speedUnit: SpeedUnit): ChartDefinition {
  const curves = sides.map(({ analysis }) =>
    analysis.bands
      .filter(({ rmsDeg }) => rmsDeg > 0)
      .map((band) => ({ x: band.meanSpeedMps * speedUnit.perMps, y: band.rmsDeg, ...band.rmsIntervalDeg })),
  );
  return {
    title: 'Two recordings by speed',
    caption:
      'The RMS difference in each band, with its 95% interval. Where the bars overlap widely, the drives do not tell the two apart.',
    x: logAxis(
      `Speed (${speedUnit.label})`,
      curves.flat().map(({ x }) => x),
    ),
    y: logAxis(
      'RMS difference (°)',
      curves.flat().flatMap(({ y, low, high }) => [y, low, high]),
    ),
    series: curves.flatMap((marks, i): Series[] => [
      {
        kind: 'path',
        label: '',
        colour: LOOKS[i].colour,
        x: Float64Array.from(marks, ({ x }) => x),
        y: Float64Array.from(marks, ({ y }) => y),
      },
      { kind: 'marks', label: sides[i].label, ...LOOKS[i], marks },
    ]),
  };
}
