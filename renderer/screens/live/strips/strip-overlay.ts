import type { Chart, Plugin } from 'chart.js';
import type { SessionState } from '../../../../shared/contract/session.ts';
import type { Palette } from '../../../preferences/theme.ts';

const LABEL_HEIGHT_PX = 16;
const NARROWEST_LABELLED_GAP_PX = 50;
const LONGEST_NOTE_CHARACTERS = 28;

export interface OverlayContent {
  endS: number;
  state: SessionState | null;
  /** Drawn on both sides of the difference's zero. */
  limitDeg: number | null;
  /** By the axis that keeps the room for each. */
  titles: Record<string, string>;
}

/** Draws the links' gaps behind the lines, and the markers and the panels' titles over them. */
export function stripOverlay(colours: Palette, content: OverlayContent): Plugin {
  return {
    id: 'strip-overlay',
    beforeDatasetsDraw(chart) {
      within(chart, colours, () => drawGaps(chart, colours, content));
    },
    afterDatasetsDraw(chart) {
      within(chart, colours, () => {
        drawLimit(chart, colours, content);
        drawMarkers(chart, colours, content);
        drawTitles(chart, colours, content);
      });
    },
  };
}

function within({ ctx, chartArea: { left, top, width, height } }: Chart, colours: Palette, draw: () => void): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(left - 1, top, width + 2, height);
  ctx.clip();
  ctx.font = `600 12px ${colours.font}`;
  ctx.textBaseline = 'middle';
  draw();
  ctx.restore();
}

function drawGaps({ ctx, chartArea, scales }: Chart, colours: Palette, { endS, state }: OverlayContent): void {
  ctx.textAlign = 'center';
  for (const gap of state?.gaps ?? []) {
    const left = Math.max(chartArea.left, scales.x.getPixelForValue(gap.startS - endS));
    const right = Math.min(chartArea.right, scales.x.getPixelForValue(Number.isNaN(gap.endS) ? 0 : gap.endS - endS));
    if (right <= left) continue;
    ctx.fillStyle = colours.warningSoft;
    ctx.fillRect(left, chartArea.top, right - left, chartArea.height);
    ctx.fillStyle = colours.warning;
    if (right - left > NARROWEST_LABELLED_GAP_PX) ctx.fillText('Gap', (left + right) / 2, chartArea.top + 10);
  }
}

function drawLimit({ ctx, chartArea, scales }: Chart, colours: Palette, { limitDeg }: OverlayContent): void {
  if (limitDeg === null || limitDeg > scales.difference.max) return;
  const lines = new Path2D();
  for (const y of [limitDeg, -limitDeg].map((deg) => scales.difference.getPixelForValue(deg))) {
    lines.moveTo(chartArea.left, y);
    lines.lineTo(chartArea.right, y);
  }
  ctx.setLineDash([6, 4]);
  Object.assign(ctx, { lineWidth: 1.5, strokeStyle: colours.warning }).stroke(lines);
}

function drawMarkers({ ctx, chartArea, scales }: Chart, colours: Palette, { endS, state }: OverlayContent): void {
  ctx.textAlign = 'right';
  for (const [i, { timeS, note }] of (state?.markers ?? []).entries()) {
    const x = Math.round(scales.x.getPixelForValue(timeS - endS));
    if (x < chartArea.left || x > chartArea.right) continue;
    const text = note.slice(0, LONGEST_NOTE_CHARACTERS) || `Marker ${i + 1}`;
    const widthPx = ctx.measureText(text).width + 10;
    ctx.fillStyle = colours.textMuted;
    ctx.fillRect(x, chartArea.top, 1, chartArea.height);
    ctx.fillRect(x - widthPx, chartArea.top, widthPx, LABEL_HEIGHT_PX);
    ctx.fillStyle = colours.surface;
    ctx.fillText(text, x - 5, chartArea.top + LABEL_HEIGHT_PX / 2 + 1);
  }
}

/** The strip above a panel is blanked first, which parts the panels' grids. */
function drawTitles({ ctx, chartArea, scales }: Chart, colours: Palette, { titles }: OverlayContent): void {
  ctx.textAlign = 'left';
  for (const [spacer, title] of Object.entries(titles)) {
    const { top, bottom } = scales[spacer];
    ctx.fillStyle = colours.surface;
    ctx.fillRect(chartArea.left - 1, top + 1, chartArea.width + 2, bottom - top - 2);
    ctx.fillStyle = colours.textMuted;
    ctx.fillText(title, chartArea.left, bottom - 8);
  }
}
