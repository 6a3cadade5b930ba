import { wrap180Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { usualFieldUt } from '../pairing/field-strength.ts';
import type { Cause } from '../types/finding.ts';
import { declinationTwice } from './causes/declination-twice.ts';
import { askewOrDeviating, joinDeviations, withWrongField } from './causes/deviation.ts';
import { asCalibrated, skewsCalibratedLag } from './causes/latency.ts';
import { movedSinceMeasured } from './causes/mount-moved.ts';
import { movesSideways } from './causes/moves-sideways.ts';
import { notIndependent } from './causes/not-independent.ts';
import { oneHeading } from './causes/one-heading.ts';
import { profileMisfit } from './causes/profile-misfit.ts';
import { reversing } from './causes/reversing.ts';
import { timeStep } from './causes/time-step.ts';
import { tooLittleData } from './causes/too-little-data.ts';
import { isUnrelated, unrelated } from './causes/unrelated.ts';
import { lateByGyro, wrongByGyro } from './evidence/gyro-witness.ts';
import { outside, type Signals, signalsOf } from './evidence/signals.ts';
import { type Examined, originOf, roundingDeg, rowsOf, withoutProfile } from './examination.ts';
import { explain } from './fitted-causes.ts';
import { clearGrossFaults } from './gross-faults.ts';
import { leftOver } from './left-over.ts';
import { rank, voidsFigures, withinTotal } from './ranking.ts';

const HIDES_REVERSING_DEG = 40;

/** No limit, band, bias or declination changes what the two angles show. */
const latest = new LatestResult<{ signals: Signals; causes: Cause[] }>();

/** Tests each cause against a drive. The one that matters most comes first. */
export function diagnose(examined: Examined): Cause[] {
  const { input, heading, figures, rows } = examined;
  const originS = originOf(input);
  const step = timeStep(input.timeSteps ?? [], originS);
  const scant = tooLittleData(figures.pairs, usualIntervalS(input.track.timeS));
  if (scant) return rank([scant, step]);

  const biasOffDeg = wrap180Deg(figures.estimatedBiasDeg - figures.biasDeg);
  const misfit = profileMisfit(figures.profileTrial, biasOffDeg);
  const model = misfit ? withoutProfile(heading.model) : heading.model;
  const { signals, causes } = latest.of(rows, [misfit === null], () => {
    const signals = signalsOf(input, rowsOf(figures), model);
    return { signals, causes: rank(causesIn(signals, { ...examined, heading: { ...heading, model } })) };
  });
  const straight = oneHeading(signals, figures.settings.limits.maxBiasDeg !== null);
  // A heading that is not the vehicle's has no bias, and tells nothing of reversing.
  if (causes.some(voidsFigures)) return withinTotal(rank([...causes, step, straight]), figures.rmsDeg);

  const rawField = model.choice.source === 'field' && !model.iron;
  const fieldUt = rawField ? usualFieldUt(input.compass) : Number.NaN;
  const ranked = rank([
    ...withWrongField(causes, fieldUt, heading.declination.modelFieldUt, straight !== null),
    misfit ?? aboutBias(examined, signals, straight !== null),
    // Strong iron turns the heading about as reversing does.
    causes.some(({ partDeg }) => partDeg > HIDES_REVERSING_DEG)
      ? null
      : reversing(figures.reversing, figures.rmsDeg, originS),
    step,
    straight,
  ]);
  return withinTotal(figures.calibrated?.improves ? ranked : ranked.map(withoutFit), figures.rmsDeg);
}

/** A fit that gains nothing on this drive is no remedy. */
function withoutFit(cause: Cause): Cause {
  return cause.kind === 'deviation' || cause.kind === 'latency' ? { ...cause, actions: [] } : cause;
}

function causesIn(given: Signals, examined: Examined): (Cause | null)[] {
  const { input, heading, figures } = examined;
  const gyro = input.gyro ?? null;
  const slips = !input.referenceHeading;
  const sideways = slips && input.compass.source.movesSideways ? movesSideways(given, figures.rmsDeg) : null;
  const untestable = sideways ?? notIndependent(given, roundingDeg(input.compass, heading.model), slips);
  if (untestable) return [untestable];

  const { causes: gross, signals } = clearGrossFaults(given, examined);
  if (!signals) return gross;
  const kept = figures.settings.selection.excludeDisturbed ? outside(signals, figures.disturbances) : signals;
  const explained = explain(kept, originOf(input), slips);
  if (isUnrelated(explained.signals, explained.residualsDeg))
    return [unrelated(figures.rmsDeg, wrongByGyro(given, gyro))];

  // What is left of a clock's offset is no lag.
  const shifted = gross.some(({ kind }) => kind === 'clock-offset');
  const calibrated = explained.causes.some(skewsCalibratedLag) ? null : figures.calibrated;
  const fitted = explained.causes.flatMap((each) => {
    if (each.kind !== 'latency' || !each.size) return each;
    const size = asCalibrated(each.size, calibrated, kept.latencyS);
    const evidence = { ...each.evidence, ...lateByGyro(kept, kept.latencyS + size.value, gyro) };
    return shifted ? [] : { ...each, size, evidence };
  });
  return [...joinDeviations([...gross, ...fitted]), ...leftOver(explained, examined)];
}

function aboutBias({ figures }: Examined, signals: Signals, straight: boolean): Cause | null {
  const { estimatedBiasDeg, estimatedBiasIntervalDeg, biasDeg, biasSource, declination, mounting } = figures;
  if (biasSource !== 'estimated') return movedSinceMeasured(biasDeg, estimatedBiasDeg, straight);
  const unexplained = straight && mounting.facing === 'unknown' && declination.source !== 'unknown';
  return (
    declinationTwice(estimatedBiasDeg, estimatedBiasIntervalDeg, declination.appliedDeg) ??
    (unexplained ? askewOrDeviating(estimatedBiasDeg, signals.pairs.speedMps) : null)
  );
}
