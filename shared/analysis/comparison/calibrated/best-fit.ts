import { type HeadingModel, headingReader, headingSeries } from '../../../compass/heading.ts';
import { averagedField, LEVEL_AXES } from '../../../compass/magnetometer/averaged-field.ts';
import { fitEllipse } from '../../../compass/magnetometer/ellipse.ts';
import { ironFromTurning } from '../../../compass/magnetometer/field-response.ts';
import { fitIronWhileDriving } from '../../../compass/magnetometer/iron-fit.ts';
import { levelField } from '../../../compass/magnetometer/level-field.ts';
import { turnsWrongWay } from '../../../compass/magnetometer/mounting.ts';
import { fitMotion } from '../../../compass/motion/motion-fit.ts';
import { type MotionModel, type MotionPairs, residualsOf } from '../../../compass/motion/motion-model.ts';
import type { MotionSolution } from '../../../compass/motion/motion-solver.ts';
import type { IronFit } from '../../../compass/profile/results.ts';
import { type AngleSeries, anglesAt } from '../../../math/series/angle-series.ts';
import { LatestResult } from '../../../math/series/latest-result.ts';
import { type TimeSpan, usualIntervalS } from '../../../math/series/sampling.ts';
import { pickRows } from '../../../math/series/table.ts';
import { rootMeanSquare } from '../../../math/statistics/moments.ts';
import { spreadIndices } from '../../../math/statistics/thinning.ts';
import type { Compass } from '../../../model/compass.ts';
import { valuesAt } from '../../pairing/differences.ts';
import { samplesDuring } from './motion-pairs.ts';

const MOST_FIELD_SAMPLES = 2000;
/** Iron that the field shows by itself is dropped only if it leaves this much more than the fit without it. */
const TOLERATED_RMS_RATIO = 1.1;
/** A choice that was made by the azimuth must earn its place by leaving no more than this. */
const CLEAR_GAIN_RMS_RATIO = 0.95;

/** Where the two do alike the attitude is kept, since the next drive may tilt more. */
const LEVEL_RMS_RATIO = 0.99;

const latestTilted = new LatestResult<Compass>();
const latestLevel = new LatestResult<Compass>();

export interface CalibratedHeading {
  model: HeadingModel;
  heading: AngleSeries;
  /** The heading with its iron fitted to all but a span of time. */
  headingWithout(span: TimeSpan): AngleSeries;
  ironFit: IronFit | null;
  start: MotionModel;
  solution: MotionSolution;
  rmsDeg: number;
  averagedOverS: number;
}

/** A field is averaged over `spanS`, as the velocities are, unless the same fit does better on its single samples. */
export function bestCalibration(
  pairs: MotionPairs,
  compass: Compass,
  given: HeadingModel,
  spanS: number,
): CalibratedHeading | null {
  if (!given.choice.axes) return calibrateHeading(pairs, compass, given);
  const averaged = spanS > usualIntervalS(compass.samples.timeS) && calibrateField(pairs, compass, given, spanS);
  if (averaged) {
    const singleDeg = rootMeanSquare(
      residualsOf(pairs, headingSeries(compass, averaged.model), averaged.solution.model),
    );
    if (averaged.rmsDeg <= singleDeg) return averaged;
  }
  return calibrateField(pairs, compass, given, 0);
}

/** Fits deviation, latency and bias to a heading, negated first if it turns the wrong way. */
function calibrateHeading(pairs: MotionPairs, compass: Compass, given: HeadingModel): CalibratedHeading | null {
  const flip = turnsWrongWay(pairs.azimuthDeg, anglesAt(headingSeries(compass, given), pairs.timeS, -given.latencyS));
  const model = flip ? { ...given, mirrored: !given.mirrored, deviation: null } : given;
  const heading = headingSeries(compass, model);
  const start = { biasDeg: 0, deviation: model.deviation, latencyS: model.latencyS };
  const solution = fitMotion(pairs, heading, start);
  if (!solution) return null;
  const rmsDeg = rootMeanSquare(residualsOf(pairs, heading, solution.model));
  return { model, heading, headingWithout: () => heading, ironFit: null, start, solution, rmsDeg, averagedOverS: 0 };
}

/**
 * Fits iron too, to the field averaged over `spanS`. Turns pull a device's attitude off the vertical, so the field is
 * also tried as level.
 */
function calibrateField(
  pairs: MotionPairs,
  compass: Compass,
  given: HeadingModel,
  spanS: number,
): CalibratedHeading | null {
  const calibrate = (model: HeadingModel): CalibratedHeading | null => {
    const { axes, tiltCompensated } = model.choice;
    if (!axes || spanS === 0) return withIron(pairs, compass, model);
    const latest = tiltCompensated ? latestTilted : latestLevel;
    const averaged = latest.of(compass.samples, [compass.breaksS, axes.forward, axes.down, spanS], () =>
      averagedField(compass, axes, tiltCompensated, spanS),
    );
    const fitted = withIron(pairs, averaged, {
      ...model,
      choice: { ...model.choice, axes: LEVEL_AXES, tiltCompensated: false },
    });
    return fitted && { ...fitted, model: { ...fitted.model, choice: model.choice }, averagedOverS: spanS };
  };
  const asGiven = calibrate(given);
  if (!asGiven?.ironFit?.iron || !given.choice.tiltCompensated) return asGiven;
  const level = calibrate({
    ...given,
    choice: { ...given.choice, tiltCompensated: false },
    iron: null,
    deviation: null,
  });
  return level && level.rmsDeg < LEVEL_RMS_RATIO * asGiven.rmsDeg ? level : asGiven;
}

function withIron(pairs: MotionPairs, compass: Compass, given: HeadingModel): CalibratedHeading | null {
  const without = calibrateHeading(pairs, compass, given);
  if (!without || !given.choice.axes) return without;
  const driven = samplesDuring(pairs, compass.samples, MOST_FIELD_SAMPLES);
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
