import { compareTrack } from '../comparison/compare-track.ts';
import { type Comparable, settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Analysis } from '../comparison/terms/analysis.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { quantile } from '../statistics/quantile.ts';
import { UserError } from '../text/user-error.ts';
import { remarksText } from '../wording/remarks.ts';
import { warningsAbout, whyNoPairs, wordedParts } from '../wording/warnings.ts';
import { judge } from './judge.ts';

/** Compares a track's azimuth with a compass's heading. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, chosen: AnalysisSettings): Analysis {
  const settings = { ...chosen, referenceHeading: input.referenceHeading?.name ?? null };
  const heading = settleHeading(input, settings);
  const comparison = compareTrack(input, heading, settings);
  const { rows, counts, remarks } = comparison.epochs;
  if (rows.length === 0) throw new UserError(whyNoPairs(counts, settings, quantile(input.track.speedMps, 1)));
  let figures = comparison.figures();
  let judgement = judge({ input, heading, figures, rows });
  // Over the ground a current is fitted as deviation, and would spoil the profile for every other drive.
  const current = judgement.findings.find(({ kind, severity }) => kind === 'current' && severity !== 'note')?.current;
  if (current) {
    figures = comparison.figures(current);
    judgement = judge({ input, heading, figures, rows });
  }
  const warnings = [
    ...remarksText([...heading.model.remarks, ...remarks]),
    ...warningsAbout(figures, judgement.verdict),
  ];
  return { ...figures, ...wordedParts(figures), ...judgement, warnings };
}
