import type { MarkedSpan } from '../../../../shared/analysis/types/settings.ts';
import { formatUtc } from '../../../../shared/gnss/time.ts';
import { formatElapsed } from '../../../../shared/output/charts/plotting/axis-ticks.ts';
import type { Shade } from '../../../plot/draw-plot.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';

export const MARKS = {
  include: { action: 'Include', label: 'Included', colour: 'azimuth' },
  exclude: { action: 'Exclude', label: 'Excluded', colour: 'warning' },
  stationary: { action: 'Mark stationary', label: 'Stationary', colour: 'predicted' },
} as const;

/** The new span replaces whatever it covers, so the latest mark of any moment is the one that counts. */
export function withSpan(spans: MarkedSpan[], added: MarkedSpan): MarkedSpan[] {
  const remainders = spans.flatMap((span) => [
    { ...span, endS: Math.min(span.endS, added.startS) },
    { ...span, startS: Math.max(span.startS, added.endS) },
  ]);
  return [...remainders, added].filter(({ startS, endS }) => endS > startS).sort((a, b) => a.startS - b.startS);
}

export function shadesOf(spans: MarkedSpan[]): Shade[] {
  return spans.map(({ startS, endS, mark }) => ({
    min: startS,
    max: endS,
    label: MARKS[mark].label,
    colour: MARKS[mark].colour,
  }));
}

/** As the time axis has it: UTC, or the time since the start. */
export function timeText(timeS: number, { dated, startS }: DriveFacts): string {
  return dated ? formatUtc(timeS).slice(11, 19) : formatElapsed(timeS - startS);
}
