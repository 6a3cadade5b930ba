import type { Cause, FindingKind } from '../types/finding.ts';

const WORTH_STOPPING_FOR: FindingKind[] = [
  'frozen-compass',
  'mirrored',
  'not-independent',
  'unrelated',
  'profile-misfit',
  'mount-moved',
];

/** Of the findings of a drive so far, those that spoil it, and that can be put right before driving again. */
export function raisedLive<Found extends Cause>(findings: Found[]): Found[] {
  return findings.filter(({ kind, severity }) => severity !== 'note' && WORTH_STOPPING_FOR.includes(kind));
}
