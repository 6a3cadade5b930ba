import { fitEllipse } from '../calibration/ellipse.ts';
import { type HeadingModel, headingReader } from '../calibration/heading.ts';
import { fitIronWhileDriving } from '../calibration/iron.ts';
import { type LevelField, levelField } from '../calibration/level-field.ts';
import { describeMotion, fitMotion } from '../calibration/motion-fit.ts';
import { type MotionModel, type MotionPairs, residualsOf } from '../calibration/motion-model.ts';
import { type MotionSolution, solveMotion } from '../calibration/motion-solver.ts';
import { turnsWrongWay } from '../calibration/mounting.ts';
import type { Iron } from '../calibration/profile.ts';
import type { IronFit } from '../calibration/results.ts';
import type { CompassTable } from '../drive/drive.ts';
import { firstIndexFrom } from '../series/sampling.ts';
import { pickRows, sliceRows } from '../series/table.ts';
import { rootMeanSquare } from '../statistics/moments.ts';
import { spreadIndices } from '../statistics/thinning.ts';
import type { Refined } from './analysis.ts';
import { samplesDuring } from './motion-pairs.ts';
import { type AngleSeries, angleSeries, anglesAt } from './pairing.ts';

const MOST_PAIRS_FITTED = 20_000;
const MOST_FIELD_SAMPLES = 4000;
const HELD_OUT_BLOCKS = 5;
/** Fitted iron is dropped if it leaves this much more than the fit without it. */
const TOLERATED_RMS_RATIO = 1.1;

export interface Refinement {
  fit: Omit<Refined, 'bands' | 'speedFit'>;
  /** After the fitted iron and mirroring. */
  heading: AngleSeries;
  solution: MotionSolution;
  /** For each pair. NaN where the latency pushes it off the compass's data. */
  residualsDeg: Float64Array;
}

interface Attempt {
  model: HeadingModel;
  heading: AngleSeries;
  start: MotionModel;
  solution: MotionSolution;
  rmsDeg: number;
}

/** Fits iron to the field, and then deviation, latency and bias to the azimuth. */
export function refine(allPairs: MotionPairs, samples: CompassTable, given: HeadingModel): Refinement | null {
  const pairs = pickRows(allPairs, spreadIndices(allPairs.length, MOST_PAIRS_FITTED));
  const driven = given.choice.axes && samplesDuring(allPairs, samples, MOST_FIELD_SAMPLES);
  const field = driven && given.choice.axes && levelField(driven.samples, given.choice.axes);
  let ironFit = driven && field && fitIronWhileDriving(field, driven.azimuthsDeg);

  let best = attempt(pairs, samples, given);
  if (!best) return null;
  // A profile's deviation curve belongs to the profile's iron.
  const withIron = ironFit?.iron && attempt(pairs, samples, { ...given, iron: ironFit.iron, deviation: null });
  if (withIron && withIron.rmsDeg <= TOLERATED_RMS_RATIO * best.rmsDeg) best = withIron;
  else if (ironFit?.iron) ironFit = rejected(ironFit);

  const { model, heading, solution } = best;
  const headingWithout = (startS: number, endS: number): AngleSeries => {
    if (!driven || !field || !ironFit?.iron) return heading;
    const iron = refitIron(
      field,
      ironFit,
      (row) => !(driven.samples.timeS[row] >= startS && driven.samples.timeS[row] <= endS),
    );
    return { ...heading, angleAt: headingReader(samples, { ...model, iron: iron ?? ironFit.iron }) };
  };
  const residualsDeg = residualsOf(allPairs, heading, solution.model);
  const motion = describeMotion(solution, pairs, heading);
  const fit = {
    ...motion,
    pairs: residualsDeg.reduce((count, deg) => (Number.isNaN(deg) ? count : count + 1), 0),
    rmsDeg: rootMeanSquare(residualsDeg),
    heldOutRmsDeg: heldOutRmsDeg(allPairs, pairs, best, headingWithout),
    iron: model.iron,
    ironFit,
    mirrored: model.mirrored,
    advice: [...(ironFit?.advice ?? []), ...motion.advice],
  };
  return { fit, heading, solution, residualsDeg };
}

function attempt(pairs: MotionPairs, samples: CompassTable, given: HeadingModel): Attempt | null {
  const seriesOf = (model: HeadingModel): AngleSeries => angleSeries(samples.timeS, headingReader(samples, model));
  const flip = turnsWrongWay(pairs.azimuthDeg, anglesAt(seriesOf(given), pairs.timeS, -given.latencyS));
  const model = flip ? { ...given, mirrored: !given.mirrored, deviation: null } : given;
  const heading = seriesOf(model);
  const start = { biasDeg: 0, deviation: model.deviation, latencyS: model.latencyS };
  const solution = fitMotion(pairs, heading, start);
  return (
    solution && { model, heading, start, solution, rmsDeg: rootMeanSquare(residualsOf(pairs, heading, solution.model)) }
  );
}

function rejected(fit: IronFit): IronFit {
  const advice =
    'The fitted iron made the heading worse, so it is not used. Drive two slow, full circles away from steel.';
  return { ...fit, iron: null, advice: [advice] };
}

function refitIron(field: LevelField, fit: IronFit, keep: (row: number) => boolean): Iron | undefined {
  // Iron that needed the azimuth's help has no figure of its own for held-out data, and cannot be refitted this way.
  if (Number.isNaN(fit.heldOutResidualPercent)) return undefined;
  return fitEllipse(pickRows(field, spreadIndices(field.length, field.length).filter(keep)), fit.soft)?.iron;
}

/** Each contiguous block of the pairs, predicted by the same terms fitted to the other blocks. */
function heldOutRmsDeg(
  allPairs: MotionPairs,
  fitted: MotionPairs,
  { start, solution }: Attempt,
  headingWithout: (startS: number, endS: number) => AngleSeries,
): number {
  if (allPairs.length < HELD_OUT_BLOCKS) return Number.NaN;
  const residualsDeg = new Float64Array(allPairs.length);
  for (let block = 0; block < HELD_OUT_BLOCKS; block++) {
    const [first, end] = [block, block + 1].map((edge) => Math.floor((edge * allPairs.length) / HELD_OUT_BLOCKS));
    const [startS, endS] = [allPairs.timeS[first], allPairs.timeS[end - 1]];
    const from = firstIndexFrom(fitted.timeS, startS);
    const others = pickRows(
      fitted,
      spreadIndices(fitted.length, fitted.length).filter((row) => row < from || fitted.timeS[row] > endS),
    );
    const heading = headingWithout(startS, endS);
    const trained = solveMotion(others, heading, start, solution.free) ?? fitMotion(others, heading, start);
    if (!trained) return Number.NaN;
    residualsDeg.set(residualsOf(sliceRows(allPairs, first, end), heading, trained.model), first);
  }
  return rootMeanSquare(residualsDeg);
}
