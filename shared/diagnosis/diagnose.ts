import { usualFieldUt } from '../comparison/pairing/field-strength.ts';
import { REVERSING_DEG } from '../comparison/pairing/reversing.ts';
import type { Cause, FindingKind } from '../comparison/terms/finding.ts';
import { wrap180Deg } from '../series/angles.ts';
import { usualIntervalS } from '../series/sampling.ts';
import { rootMeanSquare } from '../statistics/moments.ts';
import { median } from '../statistics/quantile.ts';
import { clockOffset, findClockOffsetS, turnsAgree } from './causes/clock-offset.ts';
import { compassNoise } from './causes/compass-noise.ts';
import { declinationTwice } from './causes/declination-twice.ts';
import { askewOrDeviating, hiddenIron, isWrongField, withIron } from './causes/deviation.ts';
import { disturbance, findBursts, sumOf } from './causes/disturbance.ts';
import { findHolds, frozenCompass } from './causes/frozen-compass.ts';
import { gnssNoise } from './causes/gnss-noise.ts';
import { isMirrored, mirroredCompass } from './causes/mirrored.ts';
import { movedSinceMeasured } from './causes/mount-moved.ts';
import { notIndependent } from './causes/not-independent.ts';
import { oneHeading } from './causes/one-heading.ts';
import { profileMisfit } from './causes/profile-misfit.ts';
import { reversing } from './causes/reversing.ts';
import { timeStep } from './causes/time-step.ts';
import { FEWEST_PAIRS, tooLittleData } from './causes/too-little-data.ts';
import { isUnrelated, unrelated } from './causes/unrelated.ts';
import { nearDelayS, shareLeft } from './evidence/alignment.ts';
import { partBetweenDeg } from './evidence/cause.ts';
import { shareNoise } from './evidence/noise-shares.ts';
import {
  delayed,
  differencesOf,
  keepPairs,
  mirrored,
  type Signals,
  signalsOf,
  trueHeading,
} from './evidence/signals.ts';
import { arcDeg } from './evidence/turns.ts';
import { type Examined, roundingDeg, rowsOf, withoutProfile } from './examination.ts';
import { type Explained, explain } from './fitted-causes.ts';
import { rank } from './ranking.ts';

/** Iron that was fitted to the field is a cause if it leaves less than this share of the difference. */
const LEFT_BY_IRON = 0.8;
/** With these, the heading is not the vehicle's, and neither its bias nor its reversing means anything. */
const NOT_FOLLOWING: FindingKind[] = ['clock-offset', 'unrelated', 'not-independent', 'mirrored', 'frozen-compass'];

/** Tests each cause against a drive. The one that matters most comes first. */
export function diagnose(examined: Examined): Cause[] {
  const { input, heading, figures } = examined;
  const originS = input.startS ?? input.track.timeS[0];
  const step = timeStep(input.timeSteps ?? [], originS);
  const scant = tooLittleData(figures.pairs, usualIntervalS(input.track.timeS));
  if (scant) return rank([scant, step]);

  const { profileTrial: trial } = figures;
  const biasOffDeg = wrap180Deg(figures.estimatedBiasDeg - figures.biasDeg);
  const misfit = trial?.status === 'misfits' ? profileMisfit(trial.withDeg, trial.withoutDeg, biasOffDeg) : null;
  const model = misfit ? withoutProfile(heading.model) : heading.model;
  const signals = signalsOf(input, rowsOf(figures, true), model, heading.declination.appliedDeg);
  const straight = oneHeading(signals, figures.settings.limits.maxBiasDeg !== null);
  const causes = causesIn(signals, { ...examined, heading: { ...heading, model } }, originS);
  if (causes.some(({ kind }) => NOT_FOLLOWING.includes(kind))) return rank([...causes, step, straight]);

  return rank([
    ...withField(causes, examined, straight !== null),
    misfit,
    misfit ? null : aboutBias(examined, signals, causes, straight !== null),
    reversing(figures.reversing, figures.rmsDeg, originS),
    step,
    straight,
  ]);
}

/** Takes out the gross faults one by one, since each would hide the rest, and then fits the others together. */
function causesIn(given: Signals, examined: Examined, originS: number): Cause[] {
  const { input, heading, figures } = examined;
  const roundedToDeg = roundingDeg(input.compass, heading.model);
  const copied = notIndependent(given, roundedToDeg);
  if (copied) return [copied];

  const causes: Cause[] = [];
  let signals = given;
  /** Goes on with the changed signals, and gives the part of the RMS that the change removed. */
  const adopt = (changed: Signals): number => {
    const partDeg = partBetweenDeg(rmsOf(signals), rmsOf(changed) || 0);
    signals = changed;
    return partDeg;
  };
  const ironed = withoutIron(signals, examined);
  const ironSizeDeg = ironed && arcDeg(differencesOf(signals)) / 2;
  const ironDeg = ironed ? adopt(ironed) : 0;
  if (isMirrored(signals)) causes.push(mirroredCompass(adopt(mirrored(signals)), figures.mounting.suggestedAxes));
  const offsetS = findClockOffsetS(signals);
  if (offsetS !== null) causes.push(clockOffset(offsetS, adopt(delayed(signals, offsetS))));

  const lagged = delayed(signals, nearDelayS(signals));
  const holds = findHolds(turnsAgree(lagged) ? lagged : signals, roundedToDeg);
  const alive = keepPairs(
    signals,
    (i) => !holds.some(({ startS, endS }) => signals.pairs.timeS[i] >= startS && signals.pairs.timeS[i] <= endS),
  );
  const all = signals;
  const dead = alive.pairs.length < Math.max(FEWEST_PAIRS, 0.1 * all.pairs.length);
  if (holds.length > 0 && dead) return [...causes, frozenCompass(holds, all.pairs.length, rmsOf(all), originS)];
  const frozenDeg = adopt(alive);

  const differencesDeg = differencesOf(turnsAgree(lagged) ? { ...signals, latencyS: lagged.latencyS } : signals);
  const forward = keepPairs(signals, (i) => Math.abs(differencesDeg[i]) <= REVERSING_DEG);
  if (forward.pairs.length < FEWEST_PAIRS / 2) return causes;
  const explained = explain(forward, originS, !input.referenceHeading);
  if (isUnrelated(explained.signals, explained.residualsDeg)) return [unrelated(rmsOf(given), {})];
  if (holds.length > 0) causes.push(frozenCompass(holds, all.pairs.length, frozenDeg, originS));

  const curve = explained.causes.find(({ kind }) => kind === 'deviation');
  const fitted = explained.causes.filter(
    (each) => !(ironed && each === curve) && !(offsetS !== null && each.kind === 'latency'),
  );
  return [
    ...causes,
    ...fitted,
    ...(ironed ? [withIron(curve, ironDeg, ironSizeDeg ?? 0)] : []),
    ...leftOver(explained, examined, originS),
  ];
}

function leftOver({ signals, residualsDeg }: Explained, { input, figures }: Examined, originS: number): Cause[] {
  const gyro = input.gyro ?? null;
  const disturbed = figures.disturbances;
  const bursts = findBursts(signals, residualsDeg, gyro, disturbed);
  const quietDeg = residualsDeg.slice();
  for (const { from, to } of bursts) quietDeg.fill(Number.NaN, from, to);
  const noise = shareNoise(signals, quietDeg, gyro);
  const { length, speedMps } = signals.pairs;
  const witness = disturbed.length === 0 ? 'azimuth' : gyro ? 'gyro' : 'field';
  return [
    disturbance(bursts, length, originS, witness),
    input.referenceHeading ? null : gnssNoise(noise, Math.sqrt(sumOf(bursts, 'receiver') / length), speedMps),
    compassNoise(noise),
  ].filter((each) => each !== null);
}

function withoutIron(signals: Signals, { input, heading: { model, declination }, figures }: Examined): Signals | null {
  const calibrated = figures.calibrated;
  if (!calibrated?.ironFit?.iron) return null;
  const choice = { ...model.choice, tiltCompensated: model.choice.tiltCompensated && !calibrated.attitudeIgnored };
  const corrected = { ...model, choice, iron: calibrated.iron, deviation: null };
  const ironed = { ...signals, heading: trueHeading(input.compass, corrected, declination.appliedDeg) };
  return Math.min(shareLeft(signals, ironed), shareLeft(signals, mirrored(ironed))) < LEFT_BY_IRON ? ironed : null;
}

/** A field that is not the Earth's is named with the deviation that it causes, or that one heading hides. */
function withField(causes: Cause[], { input, heading }: Examined, straight: boolean): Cause[] {
  const [fieldUt, earthFieldUt] = [usualFieldUt(input.compass), heading.declination.modelFieldUt];
  if (!isWrongField(fieldUt, earthFieldUt) || heading.model.iron || !heading.model.choice.axes) return causes;
  const hidden = straight ? hiddenIron(fieldUt, earthFieldUt) : null;
  if (hidden)
    return [...causes.filter(({ kind }) => kind !== 'deviation'), { ...hidden, alternatives: ['one-heading'] }];
  return causes.map((each) =>
    each.kind === 'deviation' ? { ...each, evidence: { ...each.evidence, fieldUt, earthFieldUt } } : each,
  );
}

function aboutBias({ figures }: Examined, signals: Signals, causes: Cause[], straight: boolean): Cause | null {
  const { estimatedBiasDeg, estimatedBiasIntervalDeg, biasDeg, biasSource, declination, mounting } = figures;
  const twice = declinationTwice(estimatedBiasDeg, estimatedBiasIntervalDeg, declination.appliedDeg);
  if (biasSource !== 'estimated') {
    const moved = causes.some(({ kind }) => kind === 'mount-moved');
    return moved ? null : movedSinceMeasured(wrap180Deg(estimatedBiasDeg - biasDeg), straight);
  }
  if (twice || !straight || mounting.facing !== 'unknown' || declination.source === 'unknown') return twice;
  return askewOrDeviating(estimatedBiasDeg, median(signals.pairs.speedMps));
}

function rmsOf(signals: Signals): number {
  return rootMeanSquare(differencesOf(signals));
}
