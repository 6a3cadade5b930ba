import { wrap180Deg } from '../../math/series/angles.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { TimeStep } from '../../model/drive.ts';
import {
  cause,
  elapsed,
  partBetweenDeg,
  placeOf,
  plainSize,
  severityOf,
  spanAction,
  stretchesWhere,
} from '../evidence/cause.ts';
import type { Figures, ProfileTrial, Reversing } from '../types/analysis.ts';
import { EXCLUSION_REASONS, PAIRED } from '../types/analysis.ts';
import type { Cause } from '../types/finding.ts';

/** A careful installer's error, with that of the magnetic model. */
const TOLERANCE_DEG = 1.5;
/** A smaller declination is matched by the bias of every other mounting. */
const SMALLEST_DECLINATION_DEG = 4;
const PLAIN_DECLINATION_DEG = 8;
const GAP = { shortestS: 10, noteShare: 0.02, cautionShare: 0.1, faultShare: 0.5 };

/** A heading that was true already shows a bias of minus the declination that was added to it. */
function declinationTwice(biasDeg: number, interval: Interval, appliedDeg: number): Cause | null {
  const matches = Math.abs(wrap180Deg(biasDeg + appliedDeg)) <= TOLERANCE_DEG;
  if (!matches || Math.abs(appliedDeg) < SMALLEST_DECLINATION_DEG) return null;
  return cause('declination-twice', Math.abs(appliedDeg) >= PLAIN_DECLINATION_DEG ? 'caution' : 'note', {
    size: { value: biasDeg, interval, unit: 'deg' },
    actions: [{ type: 'set-declination', declinationDeg: 0 }],
    evidence: { declinationDeg: appliedDeg },
  });
}

/** A profile that leaves more than no profile does. If only its bias is off, the mount may have moved since. */
export function profileMisfit(trial: ProfileTrial | null, biasOffDeg: number): Cause | null {
  if (trial?.status !== 'misfits') return null;
  const { withDeg, withoutDeg } = trial;
  const partDeg = partBetweenDeg(withDeg, withoutDeg);
  const givenBias = Math.abs(biasOffDeg) > 0.95 * partDeg;
  return cause('profile-misfit', severityOf(partDeg, true), {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    alternatives: givenBias ? ['mount-moved'] : [],
    actions: [{ type: 'drop-profile' }],
    evidence: { withDeg, withoutDeg, givenBias },
  });
}

/** Left out, reversing is only counted. Left in, each pair of it outweighs thousands. */
export function reversing(backwards: Reversing | null, rmsDeg: number, originS: number): Cause | null {
  if (!backwards) return null;
  const { pairs, forwardRmsDeg, excluded, forwardUnknown, spans } = backwards;
  const partDeg = excluded ? Number.NaN : partBetweenDeg(rmsDeg, forwardRmsDeg);
  const listed = spans.map((span) => elapsed(span, originS));
  return cause('reversing', severityOf(partDeg, forwardUnknown), {
    size: plainSize(pairs, 'pairs'),
    partDeg,
    ...(listed.length === 1 && listed[0]),
    actions: excluded ? [] : [{ type: 'exclude-reversing' }],
    evidence: { included: !excluded, forwardUnknown, withDeg: rmsDeg, withoutDeg: forwardRmsDeg, spans: listed },
  });
}

/** The largest step of the receiver's clock. One that the pairing followed leaves no mark on the figures. */
export function timeStep(steps: TimeStep[], originS: number): Cause | null {
  const [step] = steps.toSorted(
    (a, b) => Number(a.followed) - Number(b.followed) || Math.abs(b.stepS) - Math.abs(a.stepS),
  );
  if (!step) return null;
  const instant = ({ timeS }: TimeStep): { startS: number; endS: number } => ({ startS: timeS, endS: timeS });
  return cause('time-step', step.followed ? 'note' : 'caution', {
    size: plainSize(step.stepS, 's'),
    ...elapsed(instant(step), originS),
    actions: step.followed ? [] : [spanAction('leave-out-span', { startS: originS, endS: step.timeS }, originS)],
    evidence: { included: !step.followed, spans: steps.map((each) => elapsed(instant(each), originS)) },
  });
}

/** A bias that was given and is not this drive's: the mount has moved since it was measured. */
function movedSinceMeasured(givenDeg: number, estimatedDeg: number, oneHeading: boolean): Cause | null {
  const offDeg = wrap180Deg(estimatedDeg - givenDeg);
  const partDeg = Math.abs(offDeg);
  const severity = severityOf(partDeg);
  if (severity === 'note') return null;
  return cause('mount-moved', severity, {
    size: plainSize(-offDeg, 'deg'),
    partDeg,
    alternatives: oneHeading ? ['deviation'] : [],
    actions: [{ type: 'set-bias', biasDeg: Number(estimatedDeg.toFixed(2)) }],
    evidence: { givenBias: true },
  });
}

/** On one heading, a mean difference that no way of facing explains may as well be deviation, where nothing slips. */
export function aboutBias(figures: Figures, oneHeading: boolean): Cause | null {
  const { estimatedBiasDeg, estimatedBiasIntervalDeg, biasDeg, biasSource, declination, mounting, platform } = figures;
  if (biasSource !== 'estimated') return movedSinceMeasured(biasDeg, estimatedBiasDeg, oneHeading);
  const farOff =
    oneHeading && mounting.facing === 'unknown' && declination.source !== 'unknown' && platform.kind !== 'walker';
  return (
    declinationTwice(estimatedBiasDeg, estimatedBiasIntervalDeg, declination.appliedDeg) ??
    (farOff
      ? cause('deviation', 'fault', { size: plainSize(Math.abs(biasDeg), 'deg'), alternatives: ['one-heading'] })
      : null)
  );
}

/** The driving for which the compass gave no heading. */
export function headingGap({ series, exclusions, epochs }: Figures, originS: number): Cause | null {
  const before = exclusions.marked + exclusions.slow + exclusions.noAzimuth;
  const share = exclusions.noHeading / (epochs - before);
  const missingS = exclusions.noHeading * usualIntervalS(series.timeS);
  if (!(missingS >= GAP.shortestS && share >= GAP.noteShare)) return null;
  const code = EXCLUSION_REASONS.indexOf('noHeading');
  // A stop does not end a gap.
  const gaps = stretchesWhere(series, (i) => series.exclusion[i] !== PAIRED && series.exclusion[i] <= code).filter(
    ({ from, to }) => series.exclusion.subarray(from, to).includes(code),
  );
  const { fromS, toS, evidence } = placeOf(gaps, epochs, originS);
  return cause('heading-gap', share >= GAP.faultShare ? 'fault' : share >= GAP.cautionShare ? 'caution' : 'note', {
    size: plainSize(missingS, 's'),
    fromS,
    toS,
    evidence: { ...evidence, share },
  });
}
