import type { TimeSpan } from '../../../math/series/sampling.ts';
import { UNKNOWN_INTERVAL } from '../../../math/statistics/interval.ts';
import type { Action, Cause, ElapsedSpan, FindingKind, Severity, Size } from '../../types/finding.ts';

/** A good compass is specified to about a degree, and the usual limit on a test is two. */
const CAUTION_PART_DEG = 1;
const FAULT_PART_DEG = 2;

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
