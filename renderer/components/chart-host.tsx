import {
  Chart,
  type ChartConfiguration,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
} from 'chart.js';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Palette, palette } from '../preferences/theme.ts';

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Filler);
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

interface ChartHostProps {
  /** Says what the chart shows, for those who cannot see it. */
  label: string;
  configure(colours: Palette): ChartConfiguration;
  /** The chart is built anew when one of these or the theme changes. */
  inputs: unknown[];
  /** Gets each new chart, to update it in place. What it returns runs before the chart is destroyed. */
  attach?(chart: Chart): (() => void) | undefined;
  /** 240 by default. It also grows and shrinks with a flex column. */
  heightPx?: number;
}

export function ChartHost({ label, configure, inputs, attach, heightPx }: ChartHostProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const colours = palette.value;
  useLayoutEffect(() => {
    if (!canvas.current) return undefined;
    Chart.defaults.color = colours.textMuted;
    Chart.defaults.borderColor = colours.grid;
    Chart.defaults.font.family = colours.font;
    const chart = new Chart(canvas.current, configure(colours));
    const detach = attach?.(chart);
    return () => {
      detach?.();
      chart.destroy();
    };
  }, [colours, ...inputs]);

  return (
    <div class="chart-host" style={heightPx ? { height: `${heightPx}px` } : undefined}>
      <canvas ref={canvas} role="img" aria-label={label} />
    </div>
  );
}
