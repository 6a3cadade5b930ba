import { type AttitudeFit, fitToAttitude, SUPPORT_NATS } from '../../compass/three-axis/attitude-fit.ts';
import { type Parameters, type Slot, UT_PER_MILLIGAUSS } from '../../compass/three-axis/autopilots/autopilot.ts';
import { type FieldSample, headingErrorDeg } from '../../compass/three-axis/joint-filter.ts';
import { compose, correctField, type ThreeAxis } from '../../compass/three-axis/model.ts';
import {
  nearestStandard,
  rotationsToTry,
  STANDARD_ROTATIONS_DEG,
} from '../../compass/three-axis/standard-rotations.ts';
import type { TermGroup } from '../../compass/three-axis/terms.ts';
import {
  angleBetweenDeg,
  determinant,
  eulerOf,
  IDENTITY,
  type Matrix3,
  multiply,
  nearestRotation,
  norm,
  plus,
  times,
  transpose,
  type Vector3,
} from '../../math/rotations.ts';
import { rootMeanSquare } from '../../math/statistics/samples.ts';
import type { Compass } from '../../model/compass.ts';
import type { Progress } from '../../reference/attitude/trajectory.ts';
import type { FieldScore, FlightCompass } from '../types/flight.ts';
import { type FlightSetting, fieldSamples } from './field-samples.ts';

const FEWEST_SAMPLES = 15;
/** The lowest that a right rotation had on real flights was 8. */
const LEAST_MARGIN_NATS = 5;
const LARGEST_CIRCLE_SIGMA_DEG = 3;
/** What is left may be this many sigmas of the attitude's yaw, or else this many degrees. */
const [LARGEST_LEFT_SIGMAS, LARGEST_LEFT_DEG] = [3, 5];
/** A fit in doubt is still worth having if it is sure to leave under this share of the error, and under this much. */
const [WORTHWHILE_SHARE, WORTHWHILE_DEG] = [0.7, 10];
/** The attitude is itself an estimate, and shows nothing finer. */
export const LEAST_GAIN_DEG = 1;
const SENSOR_GROUPS: TermGroup[] = ['offset', 'scale', 'soft-iron', 'misalignment', 'load'];

/** Null with too few samples while moving. */
export function fitCompass(
  setting: FlightSetting,
  compass: Compass,
  slot: Slot | null,
  onProgress?: Progress,
): FlightCompass | null {
  const { earthSigmaUt, compensates } = setting;
  const { samples, asFlown } = fieldSamples(setting, compass, slot);
  if (samples.length < FEWEST_SAMPLES) return null;
  const [flownRotation, levelling] = [slot?.rotation ?? IDENTITY, slot?.levelling ?? IDENTITY];
  const rotations = rotationsToTry(flownRotation, setting.autopilot?.lastRotation);
  const undoFlown = transpose(multiply(levelling, flownRotation));
  const turns = rotations.map((each) => multiply(multiply(levelling, each), undoFlown));
  const lacks = SENSOR_GROUPS.filter(
    (group) => slot?.holds[group] === false || (group === 'load' && compensates === 'never'),
  );
  const omitted = (support: Record<TermGroup, number>, turn: number): TermGroup[] => {
    // A rotation that is put right stays a standard one, unless the flight shows more.
    const mustShow: TermGroup[] = slot && turn > 0 ? ['misalignment'] : [];
    if (compensates === 'if-supported') mustShow.push('load');
    return [...lacks, ...mustShow.filter((group) => support[group] < SUPPORT_NATS)];
  };
  const fit = fitToAttitude(setting.attitude, setting.earthUt, samples, { turns, earthSigmaUt, omitted, onProgress });

  const measured = samples.map((sample) => sample.measured);
  const corrected = samples.map(({ load }, i) => correctField(fit.correction, measured[i], load));
  const [flown, inSample, heldOut] = [measured, corrected, fit.heldOut].map((fields) => scoreOf(samples, fields));
  // The halves may do better by chance than the whole fit, which is what gets loaded.
  const fitted = inSample.headingDeg > heldOut.headingDeg ? inSample : heldOut;
  const supported = SENSOR_GROUPS.filter((group) => fit.support[group] >= SUPPORT_NATS);
  const judgement = judged(fit, { flown, fitted, supported }, slot, setting.attitude.yawSigmaDeg);
  const column = (value: (sample: FieldSample, i: number) => number): Float64Array => Float64Array.from(samples, value);
  const fieldColumn = (fields: Vector3[]): Float64Array => Float64Array.from(fields.flatMap(inMg));

  const perUnit = 1 / (setting.load?.peak ?? 1);
  const correction = { ...fit.correction, perLoad: times(fit.correction.perLoad, perUnit) };
  const { matrix, offset, perLoad } = fit.distortion;
  const withMotors = samples.map(({ expected, load }) => plus(expected, perLoad, load));
  const isCustom = !omitted(fit.support, fit.turn).includes('misalignment');
  const number = nearestStandard(rotations[fit.turn]);
  return {
    source: compass.source.name,
    alsoLoggedAs: [],
    ...{ ...judgement, samples: samples.length, flown, fitted, inSample, supported },
    rotation: {
      wrong: fit.turn > 0 && judgement.doubt !== 'rotation',
      number: number < 0 ? null : number,
      eulerDeg: STANDARD_ROTATIONS_DEG[number] ?? eulerOf(flownRotation),
      errorDeg: angleBetweenDeg(rotations[fit.turn], flownRotation),
      marginNats: fit.turnMarginNats,
      parameter: slot?.rotationParameter?.[0] ?? null,
      flownNumber: slot?.rotationParameter?.[1] ?? null,
    },
    unheld: supported.filter((group) => lacks.includes(group)),
    offsetMg: inMg(offset),
    scale: Math.cbrt(determinant(matrix)),
    misalignmentDeg: angleBetweenDeg(nearestRotation(matrix), IDENTITY),
    motorMg: inMg(times(perLoad, perUnit)),
    motorDeg: scoreOf(samples, withMotors).headingDeg,
    lagS: fit.lagS,
    circleSigmaDeg: fit.circleSigmaDeg,
    ...{ asFlown, correction },
    parameters: slot ? written(slot, judgement.changed ? correction : null, isCustom ? null : rotations[fit.turn]) : {},
    putFirst: slot?.putFirst ?? null,
    series: {
      timeS: column(({ timeS }) => timeS),
      load: column(({ load }) => load / perUnit),
      fittedErrorDeg: column((sample, i) => headingErrorDeg(sample, fit.heldOut[i])),
      expected: fieldColumn(samples.map(({ expected }) => expected)),
      flown: fieldColumn(measured),
      fitted: fieldColumn(fit.heldOut),
    },
  };
}

/** Only a custom rotation can hold a misalignment. */
function written(slot: Slot, correction: ThreeAxis | null, standard: Matrix3 | null): Parameters {
  if (!correction) return slot.write(slot.calibration, slot.rotation);
  const calibration = compose(correction, slot.calibration);
  const custom = multiply(transpose(slot.levelling), nearestRotation(calibration.matrix));
  return slot.write(calibration, standard ?? custom);
}

function inMg(fieldUt: Vector3): Vector3 {
  return times(fieldUt, 1 / UT_PER_MILLIGAUSS);
}

function scoreOf(samples: FieldSample[], fields: Vector3[]): FieldScore {
  return {
    fieldMg: rootMeanSquare(samples.map(({ expected }, i) => norm(inMg(plus(fields[i], expected, -1))))),
    headingDeg: rootMeanSquare(samples.map((sample, i) => headingErrorDeg(sample, fields[i]))),
  };
}

/** Whether the fit can be relied on, and whether it is worth loading. */
function judged(
  { turn, turnMarginNats, circleSigmaDeg }: AttitudeFit,
  { flown, fitted, supported }: Pick<FlightCompass, 'flown' | 'fitted' | 'supported'>,
  slot: Slot | null,
  yawSigmaDeg: number,
): Pick<FlightCompass, 'status' | 'doubt' | 'changed'> {
  const doubts = {
    rotation: !(turnMarginNats > LEAST_MARGIN_NATS),
    'fixed-rotation': turn > 0 && slot?.rotationParameter === null,
    unexplained: !(fitted.headingDeg <= Math.max(LARGEST_LEFT_DEG, LARGEST_LEFT_SIGMAS * yawSigmaDeg)),
    'few-headings': !(circleSigmaDeg <= LARGEST_CIRCLE_SIGMA_DEG),
  };
  const doubt = (Object.keys(doubts) as (keyof typeof doubts)[]).find((key) => doubts[key]) ?? null;
  const gainDeg = flown.headingDeg - fitted.headingDeg;
  if (gainDeg < LEAST_GAIN_DEG && fitted.fieldMg > flown.fieldMg / 2 && !doubts.unexplained && turn === 0) {
    const isBetter = gainDeg > (supported.length > 0 ? 0 : LEAST_GAIN_DEG / 2) && fitted.fieldMg < flown.fieldMg;
    return { status: 'as-good', doubt, changed: isBetter && doubt === null };
  }
  const isWorthwhile =
    Math.hypot(fitted.headingDeg, circleSigmaDeg) < Math.min(WORTHWHILE_DEG, WORTHWHILE_SHARE * flown.headingDeg);
  const changed = doubt === null || (isWorthwhile && !doubts.rotation && !doubts['fixed-rotation']);
  return { status: changed ? 'improved' : 'uncertain', doubt, changed };
}
