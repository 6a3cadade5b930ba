import type { Chart, ChartConfiguration, ChartDataset, LinearScaleOptions, Plugin } from 'chart.js';
import type { SessionState } from '../../../../shared/contract/session.ts';
import { wrap360Deg } from '../../../../shared/math/series/angles.ts';
import { clockText } from '../../../../shared/output/wording/numbers.ts';
import type { Palette } from '../../../preferences/theme.ts';

const TIME_STEPS_S = [5, 10, 30, 60, 120];
const MOST_TIME_STEPS = 6;
const AXIS_WIDTH_PX = 50;
const HIDDEN = { type: 'linear', axis: 'y', display: false } as const;

function line(yAxisID: string, borderColor: string, look: object = {}): ChartDataset {
  return { data: [], yAxisID, borderColor, borderWidth: 2, borderCapStyle: 'round', borderJoinStyle: 'bevel', ...look };
}

/** Panels share the time axis. Each has ticks at its ends and at the given shares between. */
function panel(weight: number, shares: number[], label: (value: number) => string): object {
  return {
    type: 'linear',
    position: 'left',
    stack: 'panels',
    stackWeight: weight,
    min: 0,
    max: 360,
    border: { display: false },
    grid: { drawTicks: false },
    ticks: { callback: label, autoSkip: false, padding: 6, font: { size: 12 } },
    afterBuildTicks: (scale) => {
      scale.ticks = [0, ...shares, 1].map((share) => ({ value: scale.min + share * (scale.max - scale.min) }));
    },
    afterFit: (scale) => {
      scale.width = AXIS_WIDTH_PX;
    },
  } satisfies Partial<Pick<LinearScaleOptions, 'afterBuildTicks' | 'afterFit'>> & Record<string, unknown>;
}

function spacer(weight: number): object {
  return { ...panel(weight, [], () => ''), grid: { display: false }, ticks: { display: false } };
}

/** Three panels in one chart: azimuth and heading, their difference, and speed. A `low` one leaves out the speed. */
export function stripConfiguration(colours: Palette, spanS: number, overlay: Plugin, low: boolean): ChartConfiguration {
  return {
    type: 'line',
    plugins: [overlay],
    data: {
      datasets: [
        line('angle', colours.azimuth),
        line('angle', colours.heading, { borderWidth: 3.5 }),
        line('difference', colours.difference, { borderWidth: 1.25 }),
        line('difference', colours.band, { borderWidth: 0, fill: '+1', backgroundColor: colours.band }),
        line('difference', colours.band, { borderWidth: 0 }),
        line('speed', colours.predicted, { hidden: low }),
      ],
    },
    options: {
      parsing: false,
      events: [],
      layout: { padding: { top: 8, right: 4 } },
      elements: { point: { radius: 0 } },
      plugins: { legend: { display: false } },
      scales: {
        x: {
          type: 'linear',
          min: -spanS,
          max: 0,
          border: { display: false },
          grid: { drawTicks: false },
          ticks: {
            stepSize: TIME_STEPS_S.find((stepS) => spanS / stepS <= MOST_TIME_STEPS),
            maxRotation: 0,
            padding: 6,
            align: 'inner',
            callback: (value) => (value === 0 ? '0:00' : `−${clockText(-value)}`),
          },
        },
        speed: low ? HIDDEN : panel(1.3, [], (value) => String(value)),
        belowDifference: low ? HIDDEN : spacer(0.62),
        difference: panel(2.7, [0.5], (value) => `${value > 0 ? '+' : ''}${value}°`.replace('-', '−')),
        belowAngle: spacer(low ? 1.1 : 0.62),
        angle: panel(3.4, low ? [0.5] : [0.25, 0.5, 0.75], (value) => `${value === 360 ? value : wrap360Deg(value)}°`),
      },
    },
  };
}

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
