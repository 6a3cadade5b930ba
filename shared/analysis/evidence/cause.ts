import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Table } from '../../math/series/table.ts';
import { UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import type { Action, Cause, ElapsedSpan, FindingKind, Severity, Size } from '../types/finding.ts';

/** A good compass is specified to about a degree, and the usual limit on a test is two. */
const CAUTION_PART_DEG = 1;
const FAULT_PART_DEG = 2;
/** A smaller part is not worth a note. */
export const SMALLEST_PART_DEG = 0.3;
/** A change that has lasted less may be a disturbance. */
export const SHORTEST_CHANGE_S = 30;
const MOST_LISTED = 50;
/** Only a sample of the pairs is examined, so a stretch may reach a little further than they show. */
const MARGIN_S = 1;

export function cause(kind: FindingKind, severity: Severity, rest: Partial<Cause> = {}): Cause {
  return { kind, severity, size: null, partDeg: Number.NaN, alternatives: [], actions: [], evidence: {}, ...rest };
}

export function plainSize(value: number, unit: Size['unit']): Size {
  return { value, interval: UNKNOWN_INTERVAL, unit };
}

/** `large` says that the cause would matter on another route, however little it did on this one. */
export function severityOf(partDeg: number, large = false): Severity {
  if (partDeg >= FAULT_PART_DEG) return 'fault';
  return large || partDeg >= CAUTION_PART_DEG ? 'caution' : 'note';
}

/** What must be taken from an RMS, in squares, to leave another. */
export function partBetweenDeg(withDeg: number, withoutDeg: number): number {
  return Math.sqrt(Math.max(0, withDeg ** 2 - withoutDeg ** 2));
}

/** To the millisecond, since the difference of two dates is never round. */
export function elapsed({ startS, endS }: TimeSpan, originS: number): ElapsedSpan {
  const since = (timeS: number): number => Math.round((timeS - originS) * 1000) / 1000;
  return { fromS: since(startS), toS: since(endS) };
}

export function spanAction(type: 'keep-span' | 'leave-out-span', span: TimeSpan, originS: number): Action {
  return { type, span, ...elapsed(span, originS) };
}

/** The pairs from `from` up to, but without, `to`. */
export interface Stretch extends TimeSpan {
  from: number;
  to: number;
}

export function stretchesWhere({ timeS, length }: Table<'timeS'>, holds: (index: number) => boolean): Stretch[] {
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
