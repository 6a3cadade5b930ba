import { recogniseMounting } from '../../compass/magnetometer/mounting.ts';
import type { Mounting } from '../../compass/profile/results.ts';
import { thinned } from '../../math/statistics/thinning.ts';
import { compareAsPaper } from '../installed/compare.ts';
import { type EpochStage, epochStage } from '../pairing/compared-epochs.ts';
import { valuesAt } from '../pairing/differences.ts';
import { compassStage } from '../pairing/heading-at-epochs.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import type { Figures, Slip } from '../types/analysis.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { withCalibration } from './calibrated/compare.ts';
import { NO_SLIP } from './calibrated/without-slip.ts';

const MOST_PAIRS_EXAMINED = 2048;

export interface Comparison {
  epochs: EpochStage;
  /** With the calibration fitted to the azimuth without this slip. There must be pairs. */
  figures(slip?: Slip): Figures;
}

/** Pairs the epochs with the heading, selects among them, and compares those as installed and after calibration. */
export function compareTrack(input: Comparable, heading: ComparedHeading, settings: AnalysisSettings): Comparison {
  const stage = compassStage(
    input,
    heading.model,
    settings.spans.filter(({ mark }) => mark === 'stationary'),
  );
  const epochs = epochStage(input, heading, stage, settings);
  const figures = (slip = NO_SLIP): Figures => {
    const compared = withCalibration(input, heading, compareAsPaper(input, heading, stage, epochs, settings), slip);
    const mounting = mountingOf(compared, heading, thinned(epochs.rows, MOST_PAIRS_EXAMINED));
    return {
      ...compared,
      mounting,
      allSamples: settings.selection.excludeDisturbed ? allSamples(compared, slip) : null,
    };
  };
  const allSamples = (
    undisturbed: Pick<Figures, 'pairs' | 'rmsDeg' | 'calibrated'>,
    slip: Slip,
  ): Figures['allSamples'] => {
    const all = { ...settings, selection: { ...settings.selection, excludeDisturbed: false } };
    const { pairs, rmsDeg, calibrated } =
      epochs.counts.disturbed > 0 ? compareTrack(input, heading, all).figures(slip) : undisturbed;
    return { pairs, rmsDeg, heldOutRmsDeg: calibrated?.heldOutRmsDeg ?? Number.NaN };
  };
  return { epochs, figures };
}

/** Judged on the calibrated heading where there is one, since strong iron hides which way a sensor faces. */
function mountingOf(
  { series, calibrated }: Pick<Figures, 'series' | 'calibrated'>,
  { model, declination, observedAxes }: ComparedHeading,
  rows: Int32Array,
): Mounting {
  const { axes } = model.choice;
  const sense = calibrated && calibrated.mirrored !== model.mirrored ? -1 : 1;
  const headingsDeg = valuesAt(calibrated ? series.refinedCompassDeg : series.compassDeg, rows).map(
    (deg) => sense * deg,
  );
  const azimuthsDeg = valuesAt(series.azimuthDeg, rows).map((deg) => deg - declination.appliedDeg);
  const mounting = recogniseMounting(azimuthsDeg, headingsDeg, axes);
  if (model.profile) return { ...mounting, suggestedAxes: null };
  const observedDiffer = observedAxes && (observedAxes.forward !== axes?.forward || observedAxes.down !== axes.down);
  const trustObserved = observedDiffer && (mounting.facing === 'unknown' || observedAxes.down[1] !== axes?.down[1]);
  return trustObserved ? { ...mounting, suggestedAxes: observedAxes } : mounting;
}
