import { recogniseMounting } from '../calibration/field/mounting.ts';
import { headingCoverage } from '../calibration/terms/coverage.ts';
import type { Mounting } from '../calibration/terms/results.ts';
import { withRefinement } from '../comparison/calibrated/compare.ts';
import { compareAsPaper } from '../comparison/installed/compare.ts';
import { epochStage } from '../comparison/pairing/compared-epochs.ts';
import { valuesAt } from '../comparison/pairing/differences.ts';
import { usualFieldUt } from '../comparison/pairing/field-strength.ts';
import { compassStage } from '../comparison/pairing/heading-at-epochs.ts';
import { type Comparable, type ComparedHeading, settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Analysis, Figures } from '../comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { quantile } from '../statistics/quantile.ts';
import { thinned } from '../statistics/thinning.ts';
import { UserError } from '../text/user-error.ts';
import { checkLimits } from '../wording/limits.ts';
import { remarksText } from '../wording/remarks.ts';
import { reachVerdict } from '../wording/verdict.ts';
import { warningsAbout, whyNoPairs, wordedParts } from '../wording/warnings.ts';

const MOST_PAIRS_EXAMINED = 2048;

/** Compares a track's azimuth with a compass's heading. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, settings: AnalysisSettings): Analysis {
  const heading = settleHeading(input, settings);
  const marked = settings.spans.filter(({ mark }) => mark === 'stationary');
  const stage = compassStage(input.track, input.compass, heading.model, marked);
  const epochs = epochStage(input, heading, stage, settings);
  if (epochs.rows.length === 0) {
    throw new UserError(whyNoPairs(epochs.counts, settings.minSpeedMps, quantile(input.track.speedMps, 1)));
  }
  const paper = compareAsPaper(input, heading, stage, epochs, settings);
  const compared = (settings.refine && withRefinement(input, heading, paper)) || { ...paper.figures, refined: null };
  const someRows = thinned(paper.rows, MOST_PAIRS_EXAMINED);
  const figures = { ...compared, mounting: mountingOf(compared, heading, someRows) };
  const { sectorsCovered } = headingCoverage(valuesAt(input.track.azimuthDeg, someRows));
  const verdict = reachVerdict(figures, { fieldUt: usualFieldUt(input.compass), sectorsCovered });
  const warnings = [...remarksText([...heading.model.remarks, ...epochs.remarks]), ...warningsAbout(figures, verdict)];
  return { ...figures, ...wordedParts(figures), verdict, ...checkLimits(figures), warnings };
}

/** Judged on the refined heading where there is one, since strong iron hides which way a sensor faces. */
function mountingOf(
  { series, refined }: Omit<Figures, 'mounting'>,
  { model, declination, observedAxes }: ComparedHeading,
  rows: Int32Array,
): Mounting {
  const { axes } = model.choice;
  const sense = refined && refined.mirrored !== model.mirrored ? -1 : 1;
  const headingsDeg = valuesAt(refined ? series.refinedCompassDeg : series.compassDeg, rows).map((deg) => sense * deg);
  const azimuthsDeg = valuesAt(series.azimuthDeg, rows).map((deg) => deg - declination.appliedDeg);
  const mounting = recogniseMounting(azimuthsDeg, headingsDeg, axes);
  if (model.profile) return { ...mounting, suggestedAxes: null };
  const observedDiffer = observedAxes && (observedAxes.forward !== axes?.forward || observedAxes.down !== axes.down);
  const trustObserved = observedDiffer && (mounting.facing === 'unknown' || observedAxes.down[1] !== axes?.down[1]);
  return trustObserved ? { ...mounting, suggestedAxes: observedAxes } : mounting;
}
