import type { SpeedUnit } from '../../math/series/speed-units.ts';
import { logAxis } from './chart-source.ts';
import type { ChartDefinition, Mark, MarkSeries, Series } from './plotting/chart-definition.ts';

export interface SpeedCurve extends Pick<MarkSeries, 'label' | 'colour' | 'shape'> {
  /** `x` is in m/s. */
  marks: Mark[];
}

/** Angles against speed, a joined row of symbols for each curve. */
export function bySpeedChart(
  words: { title: string; caption: string; yLabel: string },
  given: SpeedCurve[],
  unit: SpeedUnit,
): ChartDefinition {
  const curves = given
    .map((curve) => ({
      ...curve,
      marks: curve.marks.filter(({ y }) => y > 0).map((mark) => ({ ...mark, x: mark.x * unit.perMps })),
    }))
    .filter(({ marks }) => marks.length > 0);
  const all = curves.flatMap(({ marks }) => marks);
  return {
    title: words.title,
    caption: words.caption,
    x: logAxis(
      `Speed (${unit.label})`,
      all.map(({ x }) => x),
    ),
    y: logAxis(
      words.yLabel,
      all.flatMap(({ y, low = y, high = y }) => [y, low, high]),
    ),
    series: curves.flatMap((curve): Series[] => {
      const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(curve.marks, (mark) => mark[axis]));
      return [
        { kind: 'path', label: '', colour: curve.colour, x, y },
        { kind: 'marks', ...curve },
      ];
    }),
  };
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
