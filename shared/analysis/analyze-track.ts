import { recogniseMounting } from '../calibration/field/mounting.ts';
import { headingCoverage } from '../calibration/terms/coverage.ts';
import type { Mounting } from '../calibration/terms/results.ts';
import { withRefinement } from '../comparison/calibrated/compare.ts';
import { compareAsPaper } from '../comparison/installed/compare.ts';
import { valuesAt } from '../comparison/pairing/differences.ts';
import { usualFieldUt } from '../comparison/pairing/field-strength.ts';
import { type Comparable, type ComparedHeading, settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Analysis } from '../comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { checkLimits } from '../diagnosis/limits.ts';
import { type Findings, reachVerdict } from '../diagnosis/verdict.ts';
import { thinned } from '../statistics/thinning.ts';
import { warningsAbout } from '../wording/warnings.ts';

const MOST_PAIRS_EXAMINED = 2048;

/** Compares a track's azimuth with a compass's heading. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, settings: AnalysisSettings): Analysis {
  const heading = settleHeading(input, settings);
  const paper = compareAsPaper(input, heading, settings);
  const figures = (settings.refine && withRefinement(input, heading, paper)) || { ...paper.findings, refined: null };
  const someRows = thinned(paper.rows, MOST_PAIRS_EXAMINED);
  const findings = { ...figures, mounting: mountingOf(figures, heading, someRows) };
  const { sectorsCovered } = headingCoverage(valuesAt(input.track.azimuthDeg, someRows));
  const verdict = reachVerdict(findings, { fieldUt: usualFieldUt(input.compass), sectorsCovered });
  const warnings = [...heading.model.warnings, ...paper.warnings, ...warningsAbout(findings, verdict)];
  return { ...findings, verdict, ...checkLimits(findings), warnings };
}

/** Judged on the refined heading where there is one, since strong iron hides which way a sensor faces. */
function mountingOf(
  { series, refined }: Omit<Findings, 'mounting'>,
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
