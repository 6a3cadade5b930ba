import { fitEllipse } from '../../calibration/field/ellipse.ts';
import { ironFromTurning } from '../../calibration/field/field-response.ts';
import { fitIronWhileDriving } from '../../calibration/field/iron.ts';
import { levelField } from '../../calibration/field/level-field.ts';
import { turnsWrongWay } from '../../calibration/field/mounting.ts';
import { type HeadingModel, headingReader } from '../../calibration/heading.ts';
import { fitMotion } from '../../calibration/motion/motion-fit.ts';
import { type MotionModel, type MotionPairs, residualsOf } from '../../calibration/motion/motion-model.ts';
import type { MotionSolution } from '../../calibration/motion/motion-solver.ts';
import type { IronFit } from '../../calibration/terms/results.ts';
import type { Compass } from '../../records/compass.ts';
import { type AngleSeries, angleSeries, anglesAt } from '../../series/angle-series.ts';
import type { TimeSpan } from '../../series/sampling.ts';
import { pickRows } from '../../series/table.ts';
import { rootMeanSquare } from '../../statistics/moments.ts';
import { spreadIndices } from '../../statistics/thinning.ts';
import { valuesAt } from '../pairing/differences.ts';
import { type DrivenSamples, samplesDuring } from './motion-pairs.ts';

const MOST_FIELD_SAMPLES = 4000;
/** Iron that the field shows by itself is dropped only if it leaves this much more than the fit without it. */
const TOLERATED_RMS_RATIO = 1.1;
/** A choice that was made by the azimuth must earn its place by leaving no more than this. */
const CLEAR_GAIN_RMS_RATIO = 0.95;

export interface CalibratedHeading {
  model: HeadingModel;
  heading: AngleSeries;
  /** The heading with its iron fitted to all but a span of time. */
  headingWithout(span: TimeSpan): AngleSeries;
  ironFit: IronFit | null;
  start: MotionModel;
  solution: MotionSolution;
  rmsDeg: number;
}

/** Fits deviation, latency and bias to a heading, negated first if it turns the wrong way. */
export function calibrateHeading(pairs: MotionPairs, compass: Compass, given: HeadingModel): CalibratedHeading | null {
  const { samples, breaksS } = compass;
  const seriesOf = (model: HeadingModel): AngleSeries =>
    angleSeries(samples.timeS, headingReader(samples, model), breaksS);
  const flip = turnsWrongWay(pairs.azimuthDeg, anglesAt(seriesOf(given), pairs.timeS, -given.latencyS));
  const model = flip ? { ...given, mirrored: !given.mirrored, deviation: null } : given;
  const heading = seriesOf(model);
  const start = { biasDeg: 0, deviation: model.deviation, latencyS: model.latencyS };
  const solution = fitMotion(pairs, heading, start);
  if (!solution) return null;
  const rmsDeg = rootMeanSquare(residualsOf(pairs, heading, solution.model));
  return { model, heading, headingWithout: () => heading, ironFit: null, start, solution, rmsDeg };
}

/** Fits iron too. Turns pull a device's attitude off the vertical, so the field is also tried as level. */
export function calibrateField(pairs: MotionPairs, compass: Compass, given: HeadingModel): CalibratedHeading | null {
  const driven = samplesDuring(pairs, compass.samples, MOST_FIELD_SAMPLES);
  const asGiven = withIron(pairs, compass, driven, given);
  if (!asGiven?.ironFit?.iron || !given.choice.tiltCompensated) return asGiven;
  const choice = { ...given.choice, tiltCompensated: false };
  const level = withIron(pairs, compass, driven, { ...given, choice, iron: null, deviation: null });
  return level && level.rmsDeg < CLEAR_GAIN_RMS_RATIO * asGiven.rmsDeg ? level : asGiven;
}

function withIron(
  pairs: MotionPairs,
  compass: Compass,
  driven: DrivenSamples,
  given: HeadingModel,
): CalibratedHeading | null {
  const without = calibrateHeading(pairs, compass, given);
  if (!without || !given.choice.axes) return without;
  const field = levelField(driven.samples, given.choice.axes, given.choice.tiltCompensated);
  const ironFit = fitIronWhileDriving(field, driven.azimuthsDeg);
  if (!ironFit.iron) return { ...without, ironFit };

  // A profile's deviation curve belongs to the profile's iron.
  const fitted = calibrateHeading(pairs, compass, { ...given, iron: ironFit.iron, deviation: null });
  if (!fitted || fitted.rmsDeg > (ironFit.aided ? CLEAR_GAIN_RMS_RATIO : TOLERATED_RMS_RATIO) * without.rmsDeg) {
    return { ...without, ironFit: { ...ironFit, iron: null, remarks: [{ kind: 'iron-no-gain' }] } };
  }
  const headingWithout = ({ startS, endS }: TimeSpan): AngleSeries => {
    const { timeS } = driven.samples;
    const rows = spreadIndices(field.length, field.length).filter((row) => timeS[row] < startS || timeS[row] > endS);
    const others = pickRows(field, rows);
    const refit = ironFit.aided
      ? ironFromTurning(others, valuesAt(driven.azimuthsDeg, rows))
      : fitEllipse(others, ironFit.soft);
    return {
      ...fitted.heading,
      angleAt: headingReader(compass.samples, { ...fitted.model, iron: refit?.iron ?? given.iron }),
    };
  };
  return { ...fitted, ironFit, headingWithout };
}
