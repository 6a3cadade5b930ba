import { fitToAttitude, headingErrorDeg, SUPPORT_NATS } from '../../compass/three-axis/attitude-fit.ts';
import { type Parameters, type Slot, UT_PER_MILLIGAUSS } from '../../compass/three-axis/autopilots/autopilot.ts';
import type { FieldSample } from '../../compass/three-axis/joint-filter.ts';
import { compose, correctField, type ThreeAxis } from '../../compass/three-axis/model.ts';
import {
  DISTINCT_DEG,
  DISTINCT_ROTATIONS,
  nearestStandard,
  STANDARD_ROTATIONS,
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
import { rootMeanSquare } from '../../math/statistics/moments.ts';
import type { Compass } from '../../model/compass.ts';
import { FIELD_STAGES, type FieldScore, type FieldSeries, type FlightCompass } from '../types/flight.ts';
import { deviceIdOf, type FlightSetting, fieldSamples } from './field-samples.ts';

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

export interface CompassFitOptions {
  earthSigmaUt: number;
  yawSigmaDeg: number;
  /** Whether the autopilot would apply a term in the load, and whether it must be shown first. */
  compensates: 'always' | 'if-supported' | 'never';
  onProgress?: (share: number) => void;
}

/** Null with too few samples while moving. */
export function fitCompass(
  setting: FlightSetting,
  compass: Compass,
  slot: Slot | null,
  { earthSigmaUt, yawSigmaDeg, compensates, onProgress }: CompassFitOptions,
): FlightCompass | null {
  const { samples, asFlown } = fieldSamples(setting, compass, slot);
  if (samples.length < FEWEST_SAMPLES) return null;
  const [flownRotation, levelling] = [slot?.rotation ?? IDENTITY, slot?.levelling ?? IDENTITY];
  const others = DISTINCT_ROTATIONS.filter((number) => number <= (setting.autopilot?.lastRotation ?? number))
    .map((number) => STANDARD_ROTATIONS[number])
    .filter((rotation) => angleBetweenDeg(rotation, flownRotation) > DISTINCT_DEG);
  const rotations = [flownRotation, ...others];
  const turns = rotations.map((each) =>
    multiply(multiply(levelling, each), transpose(multiply(levelling, flownRotation))),
  );
  const lacks = [...(slot?.lacks ?? []), ...(compensates === 'never' ? (['load'] as const) : [])];
  const omitted = (support: Record<TermGroup, number>): TermGroup[] =>
    compensates === 'if-supported' && support.load < SUPPORT_NATS ? [...lacks, 'load'] : lacks;
  const fit = fitToAttitude(setting.attitude, setting.earthUt, samples, { turns, earthSigmaUt, omitted, onProgress });

  const wrong = fit.turn > 0;
  const series = fieldSeries(samples, fit.heldOut, setting.load?.peak ?? Number.NaN);
  const flown = scoreOf(
    samples,
    samples.map(({ measured }) => measured),
  );
  const fitted = scoreOf(samples, fit.heldOut);
  const supported = SENSOR_GROUPS.filter((group) => fit.support[group] >= SUPPORT_NATS);
  const doubts = {
    rotation: !(fit.turnMarginNats > LEAST_MARGIN_NATS),
    'fixed-rotation': wrong && slot?.rotationParameter === null,
    unexplained: !(fitted.headingDeg <= Math.max(LARGEST_LEFT_DEG, LARGEST_LEFT_SIGMAS * yawSigmaDeg)),
    'few-headings': !(fit.circleSigmaDeg <= LARGEST_CIRCLE_SIGMA_DEG),
  };
  const doubt = (Object.keys(doubts) as (keyof typeof doubts)[]).find((key) => doubts[key]) ?? null;
  const isWorthwhile =
    Math.hypot(fitted.headingDeg, fit.circleSigmaDeg) < Math.min(WORTHWHILE_DEG, WORTHWHILE_SHARE * flown.headingDeg);
  const isUncertain = doubts.rotation || doubts['fixed-rotation'] || (doubt !== null && !isWorthwhile);
  const gains = flown.headingDeg - fitted.headingDeg >= LEAST_GAIN_DEG || fitted.fieldMg < flown.fieldMg / 2;
  const leastGainDeg = supported.length > 0 ? 0 : LEAST_GAIN_DEG / 2;
  const isBetter = flown.headingDeg - fitted.headingDeg > leastGainDeg && fitted.fieldMg < flown.fieldMg;
  const changed = !isUncertain && (gains || isBetter);

  const [{ name }, { drive }] = [compass.source, setting];
  const perUnit = 1 / (setting.load?.peak ?? 1);
  const correction = { ...fit.correction, perLoad: times(fit.correction.perLoad, perUnit) };
  const { matrix, offset, perLoad } = fit.distortion;
  const number = nearestStandard(rotations[fit.turn]);
  return {
    source: name,
    alsoLoggedAs: drive.sources.compasses.filter(
      (other) => other !== name && deviceIdOf(drive, other) === deviceIdOf(drive, name),
    ),
    status: isUncertain ? 'uncertain' : gains ? 'improved' : 'as-good',
    ...{ doubt, samples: samples.length, flown, fitted, changed, supported, series },
    rotation: {
      wrong: wrong && !doubts.rotation,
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
    motorDeg: rootMeanSquare(
      samples.map((sample) => headingErrorDeg(sample, plus(sample.expected, perLoad, sample.load))),
    ),
    lagS: fit.lagS,
    circleSigmaDeg: fit.circleSigmaDeg,
    ...{ asFlown, correction },
    inSample: scoreOf(
      samples,
      samples.map(({ measured, load }) => correctField(fit.correction, measured, load)),
    ),
    parameters: !slot
      ? {}
      : changed
        ? written(slot, correction, rotations[fit.turn])
        : slot.write(slot.calibration, slot.rotation),
    putFirst: slot?.putFirst ?? null,
  };
}

/** Only a custom rotation can hold a misalignment. */
function written(slot: Slot, correction: ThreeAxis, standard: Matrix3): Parameters {
  const calibration = compose(correction, slot.calibration);
  const isCustom = !slot.lacks.includes('misalignment');
  return slot.write(
    calibration,
    isCustom ? multiply(transpose(slot.levelling), nearestRotation(calibration.matrix)) : standard,
  );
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

function fieldSeries(samples: FieldSample[], fitted: Vector3[], peakLoad: number): FieldSeries {
  const column = (value: (sample: FieldSample, i: number) => number): Float64Array => Float64Array.from(samples, value);
  const fields = {
    expected: samples.map(({ expected }) => expected),
    flown: samples.map(({ measured }) => measured),
    fitted,
  };
  const axes = FIELD_STAGES.flatMap((stage) =>
    [...'XYZ'].map((name, axis) => [stage + name, column((_, i) => fields[stage][i][axis] / UT_PER_MILLIGAUSS)]),
  );
  return {
    ...Object.fromEntries(axes),
    length: samples.length,
    timeS: column(({ timeS }) => timeS),
    load: column(({ load }) => load * peakLoad),
    flownErrorDeg: column((sample) => headingErrorDeg(sample, sample.measured)),
    fittedErrorDeg: column((sample, i) => headingErrorDeg(sample, fitted[i])),
  };
}
