import { headingCoverage } from '../calibration/coverage.ts';
import { recogniseMounting } from '../calibration/mounting.ts';
import type { Mounting } from '../calibration/results.ts';
import { unknownColumn } from '../series/table.ts';
import { thinned } from '../statistics/thinning.ts';
import type { Analysis } from './analysis.ts';
import { warningsAbout } from './analysis-warnings.ts';
import { compareBands } from './bands.ts';
import { refinedBudget } from './budget.ts';
import { type Comparable, type ComparedHeading, settleHeading } from './compared-heading.ts';
import { usualFieldUt } from './field-strength.ts';
import { checkLimits } from './limits.ts';
import { motionPairs } from './motion-pairs.ts';
import { anglesAt } from './pairing.ts';
import { compareAsPaper, type PaperComparison } from './paper-comparison.ts';
import { valuesAt } from './paper-figures.ts';
import { refine } from './refine.ts';
import { findReversing } from './reversing.ts';
import type { AnalysisSettings } from './settings.ts';
import { fitSpeed } from './speed-fit.ts';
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

function withRefinement(
  { track, compass }: Comparable,
  { model, declination }: ComparedHeading,
  { findings, rows, pairs, noiseAt }: PaperComparison,
): Omit<Findings, 'mounting'> | null {
  const motion = motionPairs(track, rows, declination.appliedDeg);
  const refinement = refine(motion, compass, model);
  if (!refinement) return null;
  const { latencyS } = refinement.solution.model;
  const refinedPairs = { ...pairs, differenceDeg: refinement.residualsDeg };
  const refinedDifferenceDeg = unknownColumn(track.length);
  for (let i = 0; i < rows.length; i++) refinedDifferenceDeg[rows[i]] = refinement.residualsDeg[i];
  return {
    ...findings,
    refined: {
      ...refinement.fit,
      reversing: findReversing(refinement.residualsDeg),
      bands: compareBands(refinedPairs, findings.settings, noiseAt(latencyS)),
      speedFit: fitSpeed(refinedPairs),
    },
    budget: [...findings.budget, ...refinedBudget(motion, refinement, findings.rmsDeg)],
    series: {
      ...findings.series,
      refinedDifferenceDeg,
      refinedCompassDeg: anglesAt(refinement.heading, track.timeS, -latencyS),
    },
  };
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
