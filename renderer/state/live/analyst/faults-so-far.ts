import { raisedLive } from '../../../../shared/analysis/diagnosis/live-faults.ts';
import type { Comparable } from '../../../../shared/analysis/pairing/north-and-axes.ts';
import type { Finding, FindingKind } from '../../../../shared/analysis/types/finding.ts';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { rowsWithin } from '../../../../shared/math/series/timed-rows.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { outcomeOf } from './outcome.ts';

/** A new fault is too small a share of a long drive to show, so its end is also examined by itself. */
const RECENT_S = 600;
const LONG_DRIVE_S = 900;
/** A drive that is judged each second sooner or later ends on a stretch that looks like a moved mount, and is not. */
const MOUNT = { confirmedAfterS: 60, sameInstantS: 15, leastStepPerScatter: 2.5 };
const SCATTER: FindingKind[] = ['compass-noise', 'gnss-noise'];

/** The findings that are worth stopping for. `findings` are those of the whole input. */
export function faultsSoFar(input: Comparable, settings: AnalysisSettings, findings: Finding[]): Finding[] {
  const { timeS } = input.track;
  const whole = { startS: timeS[0], endS: timeS[timeS.length - 1] };
  const findingsIn = (span: TimeSpan): Finding[] => {
    const compass = { ...input.compass, samples: rowsWithin(input.compass.samples, span) };
    const part = { ...input, track: rowsWithin(input.track, span), compass };
    return outcomeOf(() => analyzeTrack(part, settings)).result?.findings ?? [];
  };
  const raisedIn = (span: TimeSpan, found: Finding[]): Finding[] => {
    const earlier = (): Finding[] => findingsIn({ ...span, endS: span.endS - MOUNT.confirmedAfterS });
    return raisedLive(found).filter((fault) => fault.kind !== 'mount-moved' || isSureMove(fault, found, earlier));
  };
  const faults = raisedIn(whole, findings);
  if (whole.endS - whole.startS < LONG_DRIVE_S) return faults;
  const recent = { ...whole, startS: whole.endS - RECENT_S };
  const isNew = ({ kind }: Finding): boolean => !faults.some((fault) => fault.kind === kind);
  return [...faults, ...raisedIn(recent, findingsIn(recent)).filter(isNew)];
}

/** It has no other explanation, stands clear of the scatter, and was already found at that instant a while ago. */
function isSureMove({ size, fromS, alternatives }: Finding, found: Finding[], earlier: () => Finding[]): boolean {
  const scatterDeg = Math.hypot(
    ...found.filter(({ kind }) => SCATTER.includes(kind)).map(({ partDeg }) => partDeg || 0),
  );
  if (alternatives.length > 0 || Math.abs(size?.value ?? 0) < MOUNT.leastStepPerScatter * scatterDeg) return false;
  const isSame = (other: Finding): boolean =>
    other.kind === 'mount-moved' && Math.abs((other.fromS ?? 0) - (fromS ?? 0)) <= MOUNT.sameInstantS;
  return earlier().some(isSame);
}
