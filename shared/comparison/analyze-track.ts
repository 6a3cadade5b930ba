import { headingCoverage } from '../calibration/coverage.ts';
import { recogniseMounting } from '../calibration/mounting.ts';
import type { Mounting } from '../calibration/results.ts';
import { thinned } from '../statistics/thinning.ts';
import type { Analysis } from './analysis.ts';
import { warningsAbout } from './analysis-warnings.ts';
import { type Comparable, type ComparedHeading, settleHeading } from './compared-heading.ts';
import { usualFieldUt } from './field-strength.ts';
import { checkLimits } from './limits.ts';
import { compareAsPaper } from './paper-comparison.ts';
import { valuesAt } from './paper-figures.ts';
import { withRefinement } from './refined-comparison.ts';
import type { AnalysisSettings } from './settings.ts';
import { type Findings, reachVerdict } from './verdict.ts';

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
