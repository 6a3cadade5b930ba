import type { TimeSpan } from '../../../math/series/sampling.ts';
import type { Cause, ElapsedSpan } from '../../types/finding.ts';
import { elapsed, spanAction } from './cause.ts';
import type { Pairs } from './signals.ts';

const MOST_LISTED = 50;
/** Only a sample of the pairs is examined, so a stretch may reach a little further than they show. */
const MARGIN_S = 1;

/** The pairs from `from` up to, but without, `to`. */
export interface Stretch extends TimeSpan {
  from: number;
  to: number;
}

export function stretchesWhere({ timeS, length }: Pairs, holds: (index: number) => boolean): Stretch[] {
  const stretches: Stretch[] = [];
  for (let from = 0, to = 1; from < length; from = to++) {
    if (!holds(from)) continue;
    while (to < length && holds(to)) to++;
    stretches.push({ from, to, startS: timeS[from], endS: timeS[to - 1] });
  }
  return stretches;
}

/** Where a local cause is: at its worst stretch, which can be left out. There must be one. */
export function placeOf<Each extends Stretch>(
  stretches: Each[],
  pairs: number,
  originS: number,
  weightOf = ({ from, to }: Each): number => to - from,
): ElapsedSpan & Pick<Cause, 'actions' | 'evidence'> {
  const worstFirst = stretches.toSorted((a, b) => weightOf(b) - weightOf(a));
  const listed = worstFirst.slice(0, MOST_LISTED).sort((a, b) => a.startS - b.startS);
  const { startS, endS } = worstFirst[0];
  return {
    ...elapsed(worstFirst[0], originS),
    actions: [spanAction('leave-out-span', { startS: startS - MARGIN_S, endS: endS + MARGIN_S }, originS)],
    evidence: {
      share: stretches.reduce((sum, { from, to }) => sum + to - from, 0) / pairs,
      spans: listed.map((stretch) => elapsed(stretch, originS)),
    },
  };
}
