import { signal } from '@preact/signals';
import type { Range } from '../../plot/axis-range.ts';
import type { Zoom } from '../../plot/draw-plot.ts';

/** What is revealed gets at least this much time on each side. */
const LEAST_CONTEXT_S = 20;

/** What the charts over time share. It outlives a change of settings or of screen. */
export class TimeView {
  readonly zoom = signal<Zoom | null>(null);
  readonly cursorS = signal(Number.NaN);
  readonly selection = signal<Range | null>(null);

  reveal(startS: number, endS: number): void {
    const contextS = Math.max(LEAST_CONTEXT_S, (endS - startS) / 2);
    this.zoom.value = { x: { min: startS - contextS, max: endS + contextS } };
    this.cursorS.value = startS;
    this.selection.value = endS - startS >= 1 ? { min: startS, max: endS } : null;
  }
}
