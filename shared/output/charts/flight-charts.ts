import { fitOf } from '../../analysis/types/flight.ts';
import { norm, plus } from '../../math/rotations.ts';
import { axisAround, extentOf, type FigureSource } from './chart-source.ts';
import type { Axis, ChartDefinition, DotSeries } from './plotting/chart-definition.ts';

type Source = FigureSource<'flight' | 'source'>;

function linearAxis(label: string, ...columns: ArrayLike<number>[]): Axis {
  const ends = columns.flatMap((column) => Object.values(extentOf(column)));
  return axisAround(label, ends, (span) => span / 20 || 1);
}

function beforeAndAfter(x: Float64Array, yOf: (stage: 'flown' | 'fitted') => Float64Array): DotSeries[] {
  return [
    { kind: 'dots', label: 'As flown', colour: 'azimuth', x, y: yOf('flown') },
    { kind: 'dots', label: 'Fitted, held out', colour: 'refined', x, y: yOf('fitted') },
  ];
}

export function fieldChart({ analysis }: Source): ChartDefinition | null {
  const fit = fitOf(analysis);
  if (!fit) return null;
  const { expected } = fit.series;
  const series = beforeAndAfter(expected, (stage) => fit.series[stage]);
  const x = linearAxis('Expected field (mG)', expected);
  const ends = Float64Array.of(x.min, x.max);
  return {
    title: 'Measured against expected field',
    caption: `Each axis of each sample of ${fit.source}, against the magnetic model turned by the attitude. A sound compass lies on the line.`,
    x,
    y: linearAxis('Measured field (mG)', ...series.map(({ y }) => y)),
    series: [...series, { kind: 'path', label: '', colour: 'muted', x: ends, y: ends, dashed: true }],
  };
}

export function motorChart({ analysis }: Source): ChartDefinition | null {
  const [fit, load] = [fitOf(analysis), analysis.flight?.load];
  if (!fit || !load) return null;
  const x = fit.series.load.map((value) => (load === 'throttle' ? 100 * value : value));
  const errorMg = (field: Float64Array, at: number): number =>
    norm(plus(field.subarray(at), fit.series.expected.subarray(at), -1));
  const series = beforeAndAfter(x, (stage) => x.map((_, i) => errorMg(fit.series[stage], 3 * i)));
  return {
    title: `Field error against ${load}`,
    caption: `How far each sample of ${fit.source} is from the expected field. A slope is the motors' field.`,
    x: linearAxis(load === 'throttle' ? 'Throttle (%)' : 'Current (A)', x),
    y: { ...linearAxis('Field error (mG)', ...series.map(({ y }) => y)), min: 0 },
    series,
  };
}
