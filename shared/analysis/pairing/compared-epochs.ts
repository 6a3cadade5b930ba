import { toTrueDeg } from '../../compass/heading.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { unknownColumn } from '../../math/series/table.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { estimateBias, type Prediction, predictEpochs, valuesAt } from './differences.ts';
import { fieldErrorsPercent } from './field-strength.ts';
import type { CompassStage } from './heading-at-epochs.ts';
import type { Comparable, ComparedHeading } from './north-and-axes.ts';
import { referenceOf } from './north-and-axes.ts';
import { type Selection, selectEpochs } from './selection.ts';

/** Which epochs are compared, and what is predicted for them. No declination, bias or sigma of the compass enters. */
export interface EpochStage extends Selection {
  /** At each epoch, with the profile's deviation but no declination or bias. */
  headingsDeg: Float64Array;
  /** The circular mean of azimuth − that heading over the pairs: the declination and the bias together. */
  offset: { biasDeg: number; interval: Interval };
  prediction: Prediction;
  pairSpeedsMps: Float64Array;
  pairPredictionsDeg: Float64Array;
  /** NaN for every epoch. */
  unknown: Float64Array;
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
    const { compassDeg, stationary, disturbances } = stage;
    const limitsField = selection.maxFieldErrorPercent !== null;
    const fieldErrors = limitsField ? fieldErrorsPercent(compass, model, declination.modelFieldUt, track.timeS) : null;
    const parked = stationary && !stationary.moved ? stationary.spans : [];
    const headingsDeg = model.deviation ? toTrueDeg(compassDeg, model.deviation, 0) : compassDeg;
    const selected = selectEpochs(
      input,
      { headingsDeg, fieldErrorsPercent: fieldErrors, parked, disturbances },
      settings,
    );
    const unknown = unknownColumn(track.length);
    const predicted = predictEpochs(track, selected.rows, sigmaVelocityMps);
    const prediction = reference.kind === 'course' ? predicted : { ...predicted, predictedDeg: unknown };
    return {
      ...selected,
      headingsDeg,
      offset: estimateBias(reference.headingDeg, headingsDeg, selected.rows),
      prediction,
      pairSpeedsMps: valuesAt(track.speedMps, selected.rows),
      pairPredictionsDeg: valuesAt(prediction.predictedDeg, selected.rows),
      unknown,
      remarks: limitsField && !fieldErrors ? [{ kind: 'no-field-strength' }] : [],
    };
  });
}
