import type { ChartConfiguration, ChartDataset, LinearScaleOptions, Plugin } from 'chart.js';
import { wrap360Deg } from '../../../../shared/math/series/angles.ts';
import { clockText } from '../../../../shared/output/wording/numbers.ts';
import type { Palette } from '../../../preferences/theme.ts';
import type { StripLines } from './strip-lines.ts';

/** The order of the datasets. The first is drawn on top. */
export const STRIP_LINES: (keyof StripLines)[] = ['azimuth', 'heading', 'difference', 'bandHigh', 'bandLow', 'speed'];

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
      plugins: { legend: { display: false }, tooltip: { enabled: false } },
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
