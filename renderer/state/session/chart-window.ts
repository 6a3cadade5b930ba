import { signal } from '@preact/signals';
import { z } from 'zod';
import { preference } from '../../preferences/preference.ts';
import { comparison } from './live-feed.ts';

export const CHART_SPANS_S = [15, 30, 60, 120, 300, 600];

export const chartSpanS = preference('chartSpanS', z.literal(CHART_SPANS_S), 60);

/** Where the charts end while they are paused. The data and the log go on. */
export const pausedAtS = signal<number | null>(null);

export function toggleChartPause(): void {
  pausedAtS.value = pausedAtS.value === null ? comparison.value.nowS : null;
}

comparison.subscribe(() => {
  pausedAtS.value = null;
});
