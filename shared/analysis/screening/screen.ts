import { REVERSING_DEG } from '../../azimuth/reverse-gear.ts';
import type { HeadingModel } from '../../compass/heading.ts';
import { headingSeries } from '../../compass/heading.ts';
import { median, quantile, rootMeanSquare } from '../../math/statistics/samples.ts';
import type { CurrentFit } from '../../reference/current.ts';
import { fitCurrent } from '../../reference/current.ts';
import type { Stretch } from '../evidence/cause.ts';
import {
  cause,
  partBetweenDeg,
  placeOf,
  plainSize,
  SHORTEST_CHANGE_S,
  SMALLEST_PART_DEG,
  severityOf,
  stretchesWhere,
} from '../evidence/cause.ts';
import { mismatchDeg, nearDelayS, shareLeft } from '../evidence/lag-search.ts';
import { throughWater, traitsOf, turnsCompassToo } from '../evidence/platform.ts';
import type { Signals } from '../evidence/signals.ts';
import {
  centred,
  delayed,
  differencesOf,
  evenPairs,
  FEWEST_PAIRS,
  headingsOf,
  keepPairs,
  mirrored,
  negatedAngles,
  outside,
  readingAt,
  withDeviation,
} from '../evidence/signals.ts';
import { arcDeg, epochStepsDeg, turnAgreement } from '../evidence/turns.ts';
import type { EpochStage } from '../pairing/compared-epochs.ts';
import type { Comparable } from '../pairing/north-and-axes.ts';
import { originOf, referenceOf } from '../pairing/north-and-axes.ts';
import { LEAST_MEDIAN_DEG } from '../pairing/reversing.ts';
import type { Platform } from '../types/analysis.ts';
import { EXCLUSION_REASONS, PAIRED } from '../types/analysis.ts';
import type { Cause } from '../types/finding.ts';
import { clockOffset, findClockOffsetS, turnsAgree } from './clock-offset.ts';
import { notIndependent, roundingOf } from './copied-course.ts';
import type { Sensor } from './field-heading.ts';
import { correctSensor, sensorAsGiven, velocitySpanS } from './field-heading.ts';
import { findHolds, frozenCompass } from './frozen-compass.ts';

/** Flown nose first in calm air, a multirotor crabs by less than this. */
const NOSE_FIRST_DEG = 8;
/** Iron that leaves less than this share of the difference hides where the vehicle reversed. */
const LEFT_BY_STRONG_IRON = 0.8;
const MIRRORED = { mostShareLeft: 0.6, leastAgreement: 0.5 };
/** A course that repeats more often than `mostShare` is only rounded. */
const HELD_COURSE = { sameDeg: 0.001, mostShare: 0.25, shortestS: 3 };
/** Below this speed, a pair that points the opposite way is taken for reversing. */
const SHUNTING_MPS = 3;
const LEAST_SHARE_ALIVE = 0.1;
/** Errors stay alike for seconds, so a fast receiver does not make a short drive longer. */
const SHORTEST_DRIVE_S = 20;

/** A paired drive, as the screening and the fit get it. */
export interface Examined {
  input: Comparable;
  model: HeadingModel;
  platform: Platform;
  epochs: EpochStage;
}

export interface Screened {
  causes: Cause[];
  /** False when no cause can be fitted: the signals are then those that were given. */
  testable: boolean;
  /** The compared pairs that move forward, with the faults undone. */
  signals: Signals;
  sensor: Sensor;
  /** The part of the RMS that negating the heading removed. Null if it turns the right way. */
  mirroredDeg: number | null;
  /** Null on land. Where it has a `mean`, the signals are through the water. */
  current: CurrentFit | null;
}

/** Finds and undoes, one by one, the faults that are too large for a linear fit and would hide all others. */
export function screenFaults(given: Signals, { input, model, platform, epochs }: Examined): Screened {
  const { compass } = input;
  const reference = referenceOf(input);
  const [originS, roundedToDeg] = [
    originOf(input),
    model.choice.source === 'field' ? 0 : roundingOf(compass.samples.headingDeg),
  ];
  const compared = (some: Signals): Signals => keepPairs(some, (i) => epochs.exclusion[some.pairs.row[i]] === PAIRED);
  const untested = {
    testable: false,
    signals: compared(given),
    sensor: sensorAsGiven(compass, model),
    mirroredDeg: null,
    current: null,
  };
  const untestable =
    tooLittleData(epochs.rows.length, given.epochS) ??
    (platform.kind === 'multirotor' && reference.slips && mismatchDeg(given) > NOSE_FIRST_DEG
      ? cause('moves-sideways', 'fault', { partDeg: rootMeanSquare(differencesOf(given)) })
      : notIndependent(given, roundedToDeg, reference.kind === 'course'));
  if (untestable) return { ...untested, causes: [untestable] };

  const causes: Cause[] = [];
  let signals = given;
  /** Goes on with the changed signals, and gives the part of the RMS that the change removed. */
  const adopt = (changed: Signals, latencyS?: number): number => {
    const leftDeg = differencesOf(changed);
    const backwards = new Set(changed.pairs.row.filter((_, i) => Math.abs(leftDeg[i]) > REVERSING_DEG));
    const [withDeg, withoutDeg] = [signals, changed].map(evenPairs).map((some) => {
      const forward = keepPairs(some, (i) => !backwards.has(some.pairs.row[i]));
      return rootMeanSquare(differencesOf({ ...forward, latencyS: latencyS ?? some.latencyS })) || 0;
    });
    signals = changed;
    return partBetweenDeg(withDeg, withoutDeg);
  };

  let sensor = correctSensor(
    untested.signals,
    compass,
    model,
    reference.kind === 'course' ? velocitySpanS(input.track) : 0,
  );
  const readBy = (some: HeadingModel): Signals => ({
    ...signals,
    heading: withDeviation(headingSeries(compass, some), some.deviation),
  });
  const mirroredDeg = isMirrored(readBy(sensor.model)) ? adopt(mirrored(signals)) : null;
  if (mirroredDeg !== null) sensor = negated(sensor);
  const corrected = readBy(sensor.model);
  const strongIron = shareLeft(signals, corrected) < LEFT_BY_STRONG_IRON;
  const [beforeDeg, afterDeg] = [signals, corrected].map((some) => headingsOf(evenPairs(some)));
  const ironsDeg = centred(afterDeg.map((deg, i) => deg - beforeDeg[i]));
  const [ironSize, ironDeg] = [plainSize(arcDeg(ironsDeg) / 2, 'deg'), rootMeanSquare(ironsDeg)];
  signals = corrected;
  const iron = cause('deviation', severityOf(ironDeg), {
    size: ironSize,
    partDeg: ironDeg,
    evidence: { witness: 'field' },
  });

  let lagged = delayed(signals, nearDelayS(signals));
  const offsetS = findClockOffsetS(signals, lagged);
  if (offsetS !== null) {
    lagged = delayed(signals, offsetS);
    causes.push(clockOffset(offsetS, adopt(lagged), given));
  }

  // A late compass stands still at the start of each turn, and points the wrong way in a tight one.
  const { latencyS } = turnsAgree(lagged) ? lagged : signals;
  const held = findHeldCourse(signals);
  const heldPlace = held.length > 0 && placeOf(held, signals.pairs.length, originS);
  const heldDeg = heldPlace ? adopt(outside(signals, held), latencyS) : 0;
  const holds = findHolds({ ...signals, latencyS }, roundedToDeg);
  const { length } = signals.pairs;
  if (holds.length > 0) causes.push(frozenCompass(holds, length, adopt(outside(signals, holds)), originS));

  const reversed = epochs.reversals.spans;
  const { currentShare, cruises } = traitsOf(platform, reference);
  const afloat = currentShare > 0 && signals.pairs.length >= FEWEST_PAIRS;
  const current = afloat ? findCurrent(outside({ ...signals, latencyS }, reversed), input, cruises) : null;
  if (current?.mean) signals = throughWater(signals, current);

  const gross = causes.length > 0 || strongIron || mirroredDeg !== null;
  const turned = gross ? [] : findTurnedRound(outside({ ...signals, latencyS }, reversed));
  if (turned.length > 0) {
    causes.push(turnedRound(turned, length, originS));
    signals = outside(signals, turned);
  }
  const differencesDeg = differencesOf({ ...signals, latencyS });
  const { timeS, speedMps, row } = signals.pairs;
  // Past a gross fault, the comparison could not have told where the vehicle reversed.
  const mayReverse = (i: number): boolean =>
    gross || speedMps[i] < SHUNTING_MPS || reversed.some(({ startS, endS }) => startS <= timeS[i] && timeS[i] <= endS);
  const forward = keepPairs(signals, (i) =>
    Math.abs(differencesDeg[i]) > REVERSING_DEG
      ? !mayReverse(i)
      : EXCLUSION_REASONS[epochs.exclusion[row[i]]] !== 'disturbed',
  );
  if (sensor.ironFit?.iron && ironDeg > SMALLEST_PART_DEG) causes.push(iron);
  if (heldPlace && severityOf(heldDeg) !== 'note') {
    const evidence = { ...heldPlace.evidence, held: true };
    causes.push(
      cause('gnss-noise', severityOf(heldDeg), {
        size: plainSize(heldDeg, 'deg'),
        partDeg: heldDeg,
        ...heldPlace,
        evidence,
      }),
    );
  }
  const testable = forward.pairs.length >= Math.max(FEWEST_PAIRS / 2, LEAST_SHARE_ALIVE * length);
  return testable ? { causes, testable, signals: forward, sensor, mirroredDeg, current } : { ...untested, causes };
}

function tooLittleData(pairs: number, epochS: number): Cause | null {
  if (pairs >= FEWEST_PAIRS && pairs * epochS >= SHORTEST_DRIVE_S) return null;
  return cause('too-little-data', 'fault', { size: plainSize(pairs, 'pairs'), evidence: { drivenS: pairs * epochS } });
}

/** Negating the heading must remove most of the difference, and make the turns agree. */
function isMirrored(signals: Signals): boolean {
  if (turnAgreement(signals) > 0) return false;
  const upright = mirrored(signals);
  const best = delayed(upright, nearDelayS(upright));
  return shareLeft(signals, best) < MIRRORED.mostShareLeft && turnAgreement(best) > MIRRORED.leastAgreement;
}

function negated({ model, reading, readingWithout, ...rest }: Sensor): Sensor {
  return {
    ...rest,
    model: { ...model, mirrored: !model.mirrored, deviation: null },
    reading: negatedAngles(reading),
    readingWithout: readingWithout && ((span) => negatedAngles(readingWithout(span))),
  };
}

/** A receiver that has lost the sky, or goes slowly, may repeat its last course. */
function findHeldCourse(signals: Signals): Stretch[] {
  const { azimuth, pairs, epochS } = signals;
  const { sameDeg, mostShare, shortestS } = HELD_COURSE;
  const [beforeDeg, afterDeg] = [0, -epochS].map((lateS) => epochStepsDeg(azimuth, signals, lateS).map(Math.abs));
  if (!(quantile(beforeDeg, mostShare) > sameDeg)) return [];
  return stretchesWhere(pairs, (i) => beforeDeg[i] < sameDeg || afterDeg[i] < sameDeg).filter(
    ({ from, to, startS, endS }) => to - from > 3 && endS - startS >= shortestS,
  );
}

/**
 * A sail or a throttle can also put the velocities on a circle. So unless the speed through the water is logged or the
 * compass bears it out, the whole current stays in doubt, and one from a loose circle is not taken out.
 */
function findCurrent(signals: Signals, { readings }: Comparable, cruises: boolean): CurrentFit {
  const { pairs } = signals;
  const waterMps = readingAt(readings?.waterSpeedMps ?? readings?.airSpeedMps, pairs.timeS);
  const current = fitCurrent(pairs, waterMps);
  if (!current.mean || (current.plain && waterMps) || turnsCompassToo(signals, current)) return current;
  return {
    ...current,
    mean: current.plain && cruises ? current.mean : null,
    unknownMps: current.unknownMps + current.speedMps.value,
  };
}

/** A step of about half a turn is beyond a linear fit. The signals hold no reversing. */
function findTurnedRound(signals: Signals): (Stretch & { offDeg: number })[] {
  const offsDeg = differencesOf(signals).map(Math.abs);
  // The difference of an erratic compass is everywhere, the far side included.
  if (median(offsDeg) > 180 - LEAST_MEDIAN_DEG) return [];
  return stretchesWhere(signals.pairs, (i) => offsDeg[i] > REVERSING_DEG)
    .map((stretch) => ({ ...stretch, offDeg: median(offsDeg.subarray(stretch.from, stretch.to)) }))
    .filter(({ startS, endS, offDeg }) => endS - startS >= SHORTEST_CHANGE_S && offDeg > LEAST_MEDIAN_DEG);
}

function turnedRound(turned: ReturnType<typeof findTurnedRound>, pairs: number, originS: number): Cause {
  const place = placeOf(turned, pairs, originS);
  const offDeg = Math.max(...turned.map((each) => each.offDeg));
  return cause('mount-moved', 'fault', {
    size: plainSize(offDeg, 'deg'),
    partDeg: offDeg * Math.sqrt(place.evidence.share ?? 0),
    ...place,
    evidence: { ...place.evidence, turnedRound: true },
  });
}
