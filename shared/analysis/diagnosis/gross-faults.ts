import { REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import { rootMeanSquare } from '../../math/statistics/moments.ts';
import type { Cause } from '../types/finding.ts';
import { clockOffset, findClockOffsetS, turnsAgree } from './causes/clock-offset.ts';
import { currentCause } from './causes/current.ts';
import { iron } from './causes/deviation.ts';
import { findHolds, frozenCompass } from './causes/frozen-compass.ts';
import { findHeldCourse, heldCourse } from './causes/held-course.ts';
import { isMirrored, mirroredCompass } from './causes/mirrored.ts';
import { findTurnedRound, turnedRound } from './causes/mount-moved.ts';
import { FEWEST_PAIRS } from './causes/too-little-data.ts';
import { mismatchDeg, nearDelayS, shareLeft } from './evidence/alignment.ts';
import { partBetweenDeg } from './evidence/cause.ts';
import {
  correctedHeading,
  delayed,
  differencesOf,
  keepPairs,
  mirrored,
  outside,
  type Signals,
} from './evidence/signals.ts';
import { arcDeg } from './evidence/turns.ts';
import { type Examined, originOf, roundingDeg } from './examination.ts';
import { circleCentre, throughWater } from './fitting/velocity-circle.ts';

/** Iron that was fitted to the field is a cause if it leaves less than this share of the difference. */
const LEFT_BY_IRON = 0.8;
const LEFT_BY_CURRENT = 0.85;
/** Below this speed, a pair that points the opposite way is taken for reversing. */
const SHUNTING_MPS = 3;
const LEAST_SHARE_ALIVE = 0.1;

export interface Cleared {
  causes: Cause[];
  /** The forward pairs with those faults undone, or null if too few are left. */
  signals: Signals | null;
}

/** Finds and undoes, one by one, the faults that are too large for a linear fit and would hide all others. */
export function clearGrossFaults(given: Signals, examined: Examined): Cleared {
  const { input, heading, figures } = examined;
  const causes: Cause[] = [];
  let signals = given;
  /** Goes on with the changed signals, and gives the part of the RMS that the change removed. */
  const adopt = (changed: Signals, latencyS?: number): number => {
    const leftDeg = differencesOf(changed);
    const backwardsS = new Set(changed.pairs.timeS.filter((_, i) => Math.abs(leftDeg[i]) > REVERSING_DEG));
    const rmsOf = (some: Signals): number =>
      rootMeanSquare(differencesOf(keepPairs(some, (i) => !backwardsS.has(some.pairs.timeS[i])))) || 0;
    const [withDeg, withoutDeg] = [signals, changed].map((some) =>
      rmsOf({ ...some, latencyS: latencyS ?? some.latencyS }),
    );
    signals = changed;
    return partBetweenDeg(withDeg, withoutDeg);
  };

  const ironed = withoutIron(signals, examined);
  const turnsWrongWay = isMirrored(ironed ?? signals);
  if (turnsWrongWay) causes.push(mirroredCompass(adopt(mirrored(signals)), figures.mounting.suggestedAxes));
  if (ironed) causes.push(iron(arcDeg(differencesOf(signals)) / 2, adopt(turnsWrongWay ? mirrored(ironed) : ironed)));
  let lagged = delayed(signals, nearDelayS(signals));
  const offsetS = findClockOffsetS(signals, lagged);
  if (offsetS !== null) {
    lagged = delayed(signals, offsetS);
    causes.push(clockOffset(offsetS, adopt(lagged), given));
  }

  // A late compass stands still at the start of each turn, and points the wrong way in a tight one.
  const { latencyS } = turnsAgree(lagged) ? lagged : signals;
  const held = findHeldCourse(signals);
  const ofReceiver =
    held.length > 0
      ? [heldCourse(held, signals.pairs.length, adopt(outside(signals, held), latencyS), originOf(input))]
      : [];
  const holds = findHolds({ ...signals, latencyS }, roundingDeg(input.compass, heading.model));
  const { length } = signals.pairs;
  if (holds.length > 0) causes.push(frozenCompass(holds, length, adopt(outside(signals, holds)), originOf(input)));
  const circle = input.referenceHeading ? null : circleCentre(signals.pairs);
  const afloat = circle && throughWater(signals, circle.flow);
  if (afloat && mismatchDeg({ ...afloat, latencyS }) < LEFT_BY_CURRENT * mismatchDeg({ ...signals, latencyS })) {
    causes.push(currentCause(circle.flow, circle.size, adopt(afloat, latencyS)));
  }
  const reversed = figures.reversing?.spans ?? [];
  const turned = causes.length > 0 ? [] : findTurnedRound(outside({ ...signals, latencyS }, reversed));
  if (turned.length > 0) {
    causes.push(turnedRound(turned, length, originOf(input)));
    signals = outside(signals, turned);
  }
  const differencesDeg = differencesOf({ ...signals, latencyS });
  const { timeS, speedMps } = signals.pairs;
  // Past a gross fault, the comparison could not have told where the vehicle reversed.
  const mayReverse = (i: number): boolean =>
    causes.length > 0 ||
    speedMps[i] < SHUNTING_MPS ||
    reversed.some(({ startS, endS }) => startS <= timeS[i] && timeS[i] <= endS);
  const forward = keepPairs(signals, (i) => !(Math.abs(differencesDeg[i]) > REVERSING_DEG && mayReverse(i)));
  const enough = forward.pairs.length >= Math.max(FEWEST_PAIRS / 2, LEAST_SHARE_ALIVE * length);
  const told = ofReceiver.filter(({ severity }) => severity !== 'note');
  return { causes: [...causes, ...told], signals: enough ? forward : null };
}

function withoutIron(signals: Signals, { input, heading: { model }, figures }: Examined): Signals | null {
  const { calibrated } = figures;
  if (!calibrated?.ironFit?.iron) return null;
  const choice = { ...model.choice, tiltCompensated: model.choice.tiltCompensated && !calibrated.attitudeIgnored };
  const corrected = { ...model, choice, iron: calibrated.iron, deviation: null };
  const ironed = { ...signals, heading: correctedHeading(input.compass, corrected) };
  return Math.min(shareLeft(signals, ironed), shareLeft(signals, mirrored(ironed))) < LEFT_BY_IRON ? ironed : null;
}
