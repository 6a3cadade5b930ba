import type { Point, PointStyle } from 'chart.js';
import type { MarkSeries, Series } from '../../shared/output/charts/plotting/chart-definition.ts';
import type { PaintedDataset } from './series-painter.ts';

const DASHES_PX = [6, 4];
const MARK_STYLES: Record<MarkSeries['shape'], PointStyle> = {
  circle: 'circle',
  square: 'rect',
  diamond: 'rectRot',
  down: 'triangle',
};

/** The datasets that draw one decimated series. Only the first has its label. */
export function datasetsOf(series: Series, colour: string): PaintedDataset[] {
  const base = { label: series.label, borderColor: colour, backgroundColor: colour, pointStyle: 'line' } as const;
  const area = { ...base, pointStyle: 'rect', borderWidth: 0 } as const;
  switch (series.kind) {
    case 'line':
    case 'path':
      return [{ ...base, data: [], painted: series, borderDash: series.dashed ? DASHES_PX : [] }];
    case 'band':
      return [
        { ...area, data: points(series.x, series.high), backgroundColor: `${colour}38`, fill: '+1' },
        { ...area, label: '', data: points(series.x, series.low) },
      ];
    case 'dots':
      return [{ ...base, pointStyle: 'circle', data: [], painted: series }];
    case 'marks':
      return [
        {
          ...base,
          data: series.marks.map(({ x, y }) => ({ x, y })),
          showLine: false,
          pointRadius: 5,
          pointStyle: MARK_STYLES[series.shape],
          pointRotation: series.shape === 'down' ? 180 : 0,
        },
        { ...base, label: '', data: series.marks.flatMap(({ x, low, high }) => stroke([x, low], [x, high])) },
      ];
    case 'bars': {
      const half = series.width / 2;
      const data = series.bars.flatMap(({ x, y }) => stroke([x - half, y], [x + half, y]));
      return [{ ...area, data, backgroundColor: `${colour}cc`, fill: 'origin' }];
    }
  }
}

function points(x: Float64Array, y: Float64Array): Point[] {
  // Chart.js bisects on x to find what is visible, so only y may be unknown.
  return Array.from(y, (atY, i) => ({ x: Number.isNaN(x[i]) ? 0 : x[i], y: atY }));
}

/** One straight line, after which the pen lifts. */
function stroke(from: [number, number?], to: [number, number?]): Point[] {
  return [from, to, [to[0]]].map(([x, y = Number.NaN]) => ({ x: x as number, y }));
}
