import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { wrap180Deg } from '../../../shared/series/angles.ts';
import { roleColour } from '../../plot/plot-colours.ts';
import { type Palette, palette } from '../../preferences/theme.ts';
import type { TrailPoint } from '../../state/live/trail.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';

/** The upper ends of the first four classes of difference. A larger one is also drawn wider. */
const CLASS_LIMITS_DEG = [1, 2, 5, 10];
const LEVELS = ['level1', 'level2', 'level3', 'level4', 'level5'] as const;
const MARGIN_PX = 10;
const SCALE_BAR_ROOM_PX = 18;
const SMALLEST_EXTENT_M = 40;

interface Projection {
  pxPerM: number;
  place(point: TrailPoint): [number, number];
}

/** North is up, and a metre is as long on both axes. */
function projectionFor(points: TrailPoint[], widthPx: number, heightPx: number): Projection {
  const [east, north] = [points.map(({ eastM }) => eastM), points.map(({ northM }) => northM)].map((valuesM) => {
    const [lowM, highM] = [Math.min(...valuesM), Math.max(...valuesM)];
    return { middleM: (lowM + highM) / 2, extentM: Math.max(SMALLEST_EXTENT_M, highM - lowM) };
  });
  const pxPerM = Math.min((widthPx - 2 * MARGIN_PX) / east.extentM, (heightPx - 2 * MARGIN_PX) / north.extentM);
  return {
    pxPerM,
    place: ({ eastM, northM }) => [
      widthPx / 2 + (eastM - east.middleM) * pxPerM,
      heightPx / 2 - (northM - north.middleM) * pxPerM,
    ],
  };
}

function drawTrail(pen: CanvasRenderingContext2D, points: TrailPoint[], { place }: Projection, colours: Palette): void {
  const biasDeg = comparison.peek().remainingBiasDeg;
  const unpaired = new Path2D();
  const paths = LEVELS.map(() => new Path2D());
  for (const [i, point] of points.entries()) {
    if (point.afterGap) continue;
    const sizeDeg = Math.abs(wrap180Deg((point.differenceDeg ?? Number.NaN) - biasDeg));
    const path = Number.isNaN(sizeDeg) ? unpaired : paths[CLASS_LIMITS_DEG.filter((deg) => sizeDeg >= deg).length];
    path.moveTo(...place(points[i - 1]));
    path.lineTo(...place(point));
  }
  Object.assign(pen, { lineCap: 'square', lineWidth: 1, strokeStyle: colours.borderStrong }).stroke(unpaired);
  for (const [level, path] of paths.entries()) {
    Object.assign(pen, { lineWidth: 2.5 + level / 2, strokeStyle: roleColour(LEVELS[level], colours) }).stroke(path);
  }
  const vehicle = new Path2D();
  vehicle.arc(...place(points[points.length - 1]), 5, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: colours.text }).fill(vehicle);
  Object.assign(pen, { lineWidth: 2, strokeStyle: colours.surface }).stroke(vehicle);
}

function drawScale(pen: CanvasRenderingContext2D, widthPx: number, y: number, pxPerM: number, colours: Palette): void {
  const roomM = widthPx / 3 / pxPerM;
  const decadeM = 10 ** Math.floor(Math.log10(roomM));
  const lengthM = decadeM * ([5, 2].find((factor) => factor * decadeM <= roomM) ?? 1);
  Object.assign(pen, { fillStyle: colours.textMuted, font: `11px ${colours.font}`, textBaseline: 'middle' });
  pen.fillRect(0, y - 1, lengthM * pxPerM, 2);
  pen.fillText(lengthM < 1000 ? `${lengthM} m` : `${lengthM / 1000} km`, lengthM * pxPerM + 6, y);
  pen.textAlign = 'right';
  pen.fillText('north is up', widthPx, y);
}

function paint(canvas: HTMLCanvasElement, points: TrailPoint[], colours: Palette): void {
  const { clientWidth: widthPx, clientHeight: heightPx } = canvas;
  canvas.width = widthPx * devicePixelRatio;
  canvas.height = heightPx * devicePixelRatio;
  const pen = canvas.getContext('2d');
  if (!pen || heightPx <= 2 * MARGIN_PX + SCALE_BAR_ROOM_PX) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  if (points.length === 0) {
    Object.assign(pen, { fillStyle: colours.textMuted, font: `13px ${colours.font}`, textAlign: 'center' });
    pen.fillText('No position yet', widthPx / 2, heightPx / 2);
    return;
  }
  const projection = projectionFor(points, widthPx, heightPx - SCALE_BAR_ROOM_PX);
  drawTrail(pen, points, projection, colours);
  drawScale(pen, widthPx, heightPx - SCALE_BAR_ROOM_PX / 2, projection.pxPerM, colours);
}

export function TrackMap(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useSignalEffect(() => {
    slowFrame.value;
    if (canvas.current) paint(canvas.current, comparison.value.totals.trail.points, palette.value);
  });
  return (
    <section class="card live-track" aria-label="Track">
      <div class="card-header">
        <h2>Track</h2>
        <span class="muted small">by size of difference</span>
      </div>
      <div class="track-canvas">
        <canvas ref={canvas} role="img" aria-label="The track so far, coloured by the size of the difference" />
      </div>
      <div class="track-legend">
        {LEVELS.map((level, i) => (
          <span key={level} style={{ borderColor: roleColour(level, palette.value) }}>
            {i < CLASS_LIMITS_DEG.length ? `<${CLASS_LIMITS_DEG[i]}°` : 'more'}
          </span>
        ))}
      </div>
    </section>
  );
}
