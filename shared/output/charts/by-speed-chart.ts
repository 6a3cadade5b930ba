import { SPEED_UNITS, type SpeedUnit } from '../../math/series/speed-units.ts';
import type { Method } from '../../model/track.ts';
import { METHOD_LABELS } from '../wording/methods.ts';
import { type ChartSource, logAxis } from './chart-source.ts';
import type { ChartDefinition, ColourRole, Mark, MarkSeries, Series } from './plotting/chart-definition.ts';

export interface SpeedCurve extends Pick<MarkSeries, 'label' | 'colour' | 'shape'> {
  /** `x` is in m/s. */
  marks: Mark[];
}

/** Angles against speed, a joined row of symbols for each curve. */
export function bySpeedChart(
  { yLabel, ...words }: { title: string; caption: string; yLabel: string },
  given: SpeedCurve[],
  unit: SpeedUnit = SPEED_UNITS.mps,
): ChartDefinition {
  const inUnit = (marks: Mark[]): Mark[] =>
    marks.filter(({ y }) => y > 0).map((mark) => ({ ...mark, x: mark.x * unit.perMps }));
  const curves = given.map((each) => ({ ...each, marks: inUnit(each.marks) })).filter(({ marks }) => marks.length > 0);
  const speeds = curves.flatMap(({ marks }) => marks.map(({ x }) => x));
  const anglesDeg = curves.flatMap(({ marks }) => marks.flatMap(({ y, low = y, high = y }) => [y, low, high]));
  const series = curves.flatMap((curve): Series[] => {
    const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(curve.marks, (mark) => mark[axis]));
    return [
      { kind: 'path', label: '', colour: curve.colour, x, y },
      { kind: 'marks', ...curve },
    ];
  });
  return { ...words, x: logAxis(`Speed (${unit.label})`, speeds), y: logAxis(yLabel, anglesDeg), series };
}

/** One figure of each band, at the band's mean speed. */
export function marksOf<Key extends string>(
  bands: Record<NoInfer<Key> | 'meanSpeedMps', number>[],
  figure: Key,
): Mark[] {
  return bands.map((band) => ({ x: band.meanSpeedMps, y: band[figure] }));
}

const COLOURS = ['azimuth', 'heading', 'prediction', 'level5', 'refined', 'reference'] as const;
const SHAPES = ['circle', 'diamond', 'square', 'down'] as const;
/** More names than this would be all legend. */
const MOST_NAMED = 12;

/** How one of `count` like things is drawn. */
export function lookOf(index: number, count: number, label: string): Omit<SpeedCurve, 'marks'> {
  if (count > MOST_NAMED) return { label: '', colour: 'muted', shape: 'circle' };
  return { label, colour: COLOURS[index % COLOURS.length], shape: SHAPES[index % SHAPES.length] };
}

export const METHOD_COLOURS: Record<Method, ColourRole> = {
  receiver: 'azimuth',
  doppler: 'heading',
  carrier: 'refined',
  position: 'muted',
  best: 'reference',
  filter: 'prediction',
  smooth: 'level5',
};

export function methodsBySpeedChart({ methods = [], speedUnit }: ChartSource): ChartDefinition | null {
  if (methods.length < 2) return null;
  const curves = methods.map(({ method, bands }): SpeedCurve => {
    const marks = marksOf(bands, 'rmsDeg');
    return { label: METHOD_LABELS[method], colour: METHOD_COLOURS[method], shape: 'circle', marks };
  });
  const caption =
    'The RMS difference of each method in each band. The compass’s own error sets a floor under them all.';
  return bySpeedChart({ title: 'Velocity methods by speed', caption, yLabel: 'RMS difference (°)' }, curves, speedUnit);
}
