import { findDisturbances } from '../../compass/disturbance/find-disturbances.ts';
import { type HeadingModel, headingSeries, toTrueDeg } from '../../compass/heading.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import type { Stationary } from '../../compass/profile/results.ts';
import { measureStationary } from '../../compass/stationary/stationary.ts';
import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { unknownColumn } from '../../math/series/table.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { estimateBias, type Prediction, predictEpochs, valuesAt } from './differences.ts';
import { fieldErrorsPercent } from './field-strength.ts';
import type { Comparable, ComparedHeading } from './north-and-axes.ts';
import { referenceOf } from './north-and-axes.ts';
import { type Selection, selectEpochs } from './selection.ts';

/** All the work that goes through the compass's samples, of which there may be millions. */
export interface CompassStage {
  heading: AngleSeries;
  /** At each epoch, before deviation, declination and bias. */
  compassDeg: Float64Array;
  stationary: Stationary | null;
  disturbances: TimeSpan[];
  /** NaN for every epoch. */
  unknown: Float64Array;
}

const latestDisturbances = new LatestResult<TimeSpan[]>();
const latest = new LatestResult<CompassStage>();

export function compassStage(input: Comparable, model: HeadingModel, spans: TimeSpan[]): CompassStage {
  const { track, compass, gyro = null } = input;
  const disturbances = latestDisturbances.of(compass.samples, [JSON.stringify(model.choice), gyro?.timesS], () =>
    findDisturbances(compass, model, gyro),
  );
  const key = JSON.stringify([model.choice, model.threeAxis, model.iron, model.mirrored, model.latencyS, spans]);
  return latest.of(compass.samples, [track, compass.breaksS, disturbances, key], () => {
    const heading = headingSeries(compass, model);
    return {
      heading,
      compassDeg: anglesAt(heading, track.timeS, -model.latencyS),
      stationary: measureStationary(heading.timesS, heading.angleAt, { track, spans }),
      disturbances,
      unknown: unknownColumn(track.length),
    };
  });
}

/** Which epochs are compared, and what is predicted for them. No declination, bias or sigma of the compass enters. */
export interface EpochStage extends Selection {
  /** At each epoch, with the profile's deviation but no declination or bias. */
  headingsDeg: Float64Array;
  /** The circular mean of azimuth − that heading over the pairs: the declination and the bias together. */
  offset: { biasDeg: number; interval: Interval };
  prediction: Prediction;
  pairSpeedsMps: Float64Array;
  pairPredictionsDeg: Float64Array;
  remarks: Remark[];
}

/** With the disturbed stretches left out, the figures for all samples are made too. */
const latestOfAll = new LatestResult<EpochStage>();
const latestUndisturbed = new LatestResult<EpochStage>();

export function epochStage(
  input: Comparable,
  { model, declination }: ComparedHeading,
  stage: CompassStage,
  settings: AnalysisSettings,
): EpochStage {
  const { track, compass } = input;
  const reference = referenceOf(input);
  const { minSpeedMps, selection, spans, sigmaVelocityMps } = settings;
  const key = JSON.stringify([
    minSpeedMps,
    selection,
    spans,
    sigmaVelocityMps,
    model.deviation,
    declination.modelFieldUt,
  ]);
  return (selection.excludeDisturbed ? latestUndisturbed : latestOfAll).of(stage, [key, reference.headingDeg], () => {
    const { compassDeg, stationary, disturbances, unknown } = stage;
    const limitsField = selection.maxFieldErrorPercent !== null;
    const fieldErrors = limitsField ? fieldErrorsPercent(compass, model, declination.modelFieldUt, track.timeS) : null;
    const parked = stationary && !stationary.moved ? stationary.spans : [];
    const headingsDeg = model.deviation ? toTrueDeg(compassDeg, model.deviation, 0) : compassDeg;
    const selected = selectEpochs(
      input,
      { headingsDeg, fieldErrorsPercent: fieldErrors, parked, disturbances },
      settings,
    );
    const predicted = predictEpochs(track, selected.rows, sigmaVelocityMps);
    const prediction = reference.kind === 'course' ? predicted : { ...predicted, predictedDeg: unknown };
    return {
      ...selected,
      headingsDeg,
      offset: estimateBias(reference.headingDeg, headingsDeg, selected.rows),
      prediction,
      pairSpeedsMps: valuesAt(track.speedMps, selected.rows),
      pairPredictionsDeg: valuesAt(prediction.predictedDeg, selected.rows),
      remarks: limitsField && !fieldErrors ? [{ kind: 'no-field-strength' }] : [],
    };
  });
}
