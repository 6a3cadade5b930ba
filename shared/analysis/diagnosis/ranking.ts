import { severityOf } from '../evidence/cause.ts';
import type { Cause, FindingKind } from '../types/finding.ts';

const SEVERITIES = ['fault', 'caution', 'note'];
/** Each of these makes the figures void, so it leads whatever its part of them. */
const VOIDING: FindingKind[] = [
  'too-little-data',
  'yaw-unknown',
  'moves-sideways',
  'not-independent',
  'unrelated',
  'frozen-compass',
  'mirrored',
  'clock-offset',
];

/** By severity, and then by the degrees at stake. Each kind is named once. */
export function rank(causes: (Cause | null)[]): Cause[] {
  return causes
    .filter((each) => each !== null)
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || stakeDeg(b) - stakeDeg(a))
    .filter(({ kind }, i, all) => all.findIndex((each) => each.kind === kind) === i);
}

/** The parts are found on a sample of the pairs, and must not add up to more than the RMS of them all. */
export function asPartsOf(rmsDeg: number, causes: Cause[]): Cause[] {
  const share = rmsDeg / Math.hypot(...causes.map(({ partDeg }) => partDeg || 0));
  if (!(share < 1)) return causes;
  return causes.map((each) => {
    const partDeg = share * each.partDeg;
    return { ...each, partDeg, size: each.size?.value === each.partDeg ? { ...each.size, value: partDeg } : each.size };
  });
}

export function voidsFigures({ kind }: Cause): boolean {
  return VOIDING.includes(kind);
}

/** A mirrored heading voids the figures as installed, but is what a calibration corrects. */
export function forbidsCalibration(found: Cause): boolean {
  return voidsFigures(found) && found.kind !== 'mirrored';
}

/** On one heading, taking the mean difference out takes any deviation with it. */
export function hidesIron({ kind, alternatives }: Cause): boolean {
  return kind === 'deviation' && alternatives.includes('one-heading');
}

/** The scatter of sound devices is always there. It is worth a word once it could fail a test, as it can at a crawl. */
export function isOrdinaryScatter({ kind, severity, partDeg }: Cause): boolean {
  return severity === 'note' && kind.endsWith('-noise') && severityOf(partDeg) !== 'fault';
}

function stakeDeg(cause: Cause): number {
  if (voidsFigures(cause)) return 360 + (cause.partDeg || 0);
  if (cause.kind === 'wrong-rotation') return 360;
  if (cause.kind === 'heading-gap') return cause.severity === 'fault' ? 180 : 0;
  if (isOrdinaryScatter(cause)) return -1 / cause.partDeg;
  if (!Number.isNaN(cause.partDeg)) return cause.partDeg;
  return cause.size?.unit === 'deg' && cause.kind !== 'one-heading' ? Math.abs(cause.size.value) : 0;
}

/** What the vehicle itself can do to the difference. */
export const SLIP_KINDS: FindingKind[] = ['current', 'leeway', 'sea', 'lever-arm', 'moves-sideways'];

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
