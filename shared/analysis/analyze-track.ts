import { recogniseMounting } from '../calibration/field/mounting.ts';
import type { Mounting } from '../calibration/terms/results.ts';
import { withCalibration } from '../comparison/calibrated/compare.ts';
import { compareAsPaper } from '../comparison/installed/compare.ts';
import { epochStage } from '../comparison/pairing/compared-epochs.ts';
import { valuesAt } from '../comparison/pairing/differences.ts';
import { compassStage } from '../comparison/pairing/heading-at-epochs.ts';
import { type Comparable, type ComparedHeading, settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Analysis, Figures } from '../comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { quantile } from '../statistics/quantile.ts';
import { thinned } from '../statistics/thinning.ts';
import { UserError } from '../text/user-error.ts';
import { remarksText } from '../wording/remarks.ts';
import { warningsAbout, whyNoPairs, wordedParts } from '../wording/warnings.ts';
import { judge } from './judge.ts';

const MOST_PAIRS_EXAMINED = 2048;

/** Compares a track's azimuth with a compass's heading. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, chosen: AnalysisSettings): Analysis {
  const settings = { ...chosen, referenceHeading: input.referenceHeading?.name ?? null };
  const heading = settleHeading(input, settings);
  const marked = settings.spans.filter(({ mark }) => mark === 'stationary');
  const stage = compassStage(input.track, input.compass, heading.model, marked);
  const epochs = epochStage(input, heading, stage, settings);
  if (epochs.rows.length === 0) {
    throw new UserError(whyNoPairs(epochs.counts, settings, quantile(input.track.speedMps, 1)));
  }
  const paper = compareAsPaper(input, heading, stage, epochs, settings);
  const compared = withCalibration(input, heading, paper);
  const mounting = mountingOf(compared, heading, thinned(paper.rows, MOST_PAIRS_EXAMINED));
  const figures = { ...compared, mounting, allSamples: null };
  const judgement = judge({ input, heading, figures, rows: paper.rows });
  const warnings = [
    ...remarksText([...heading.model.remarks, ...epochs.remarks]),
    ...warningsAbout(figures, judgement.verdict),
  ];
  return { ...figures, ...wordedParts(figures), ...judgement, warnings };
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
