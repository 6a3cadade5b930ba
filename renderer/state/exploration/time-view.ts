import { signal } from '@preact/signals';
import type { Range } from '../../plot/axis-range.ts';
import type { Zoom } from '../../plot/draw-plot.ts';

/** What the charts over time share. It outlives a change of settings or of screen. */
export class TimeView {
  readonly zoom = signal<Zoom | null>(null);
  readonly cursorS = signal(Number.NaN);
  readonly selection = signal<Range | null>(null);
}
