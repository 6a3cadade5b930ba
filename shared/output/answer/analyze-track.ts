import { compareTrack } from '../../analysis/comparison/compare-track.ts';
import { type Comparable, settleHeading } from '../../analysis/pairing/north-and-axes.ts';
import type { Analysis, Slip } from '../../analysis/types/analysis.ts';
import type { Finding, FindingKind } from '../../analysis/types/finding.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { quantile } from '../../math/statistics/quantile.ts';
import { UserError } from '../../text/user-error.ts';
import { remarksText } from '../wording/remarks.ts';
import { warningsAbout, whyNoPairs, wordedParts } from '../wording/warnings.ts';
import { judge, judgeUnpaired } from './judge.ts';

/** Compares a track's azimuth with a compass's heading. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, chosen: AnalysisSettings): Analysis {
  const settings = { ...chosen, referenceHeading: input.referenceHeading?.name ?? null };
  const heading = settleHeading(input, settings);
  const comparison = compareTrack(input, heading, settings);
  const { rows, counts, remarks } = comparison.epochs;
  if (rows.length === 0) {
    const cause = counts.noHeading > 0 && judgeUnpaired(input, heading, settings);
    throw new UserError(
      cause ? `${cause.message} ${cause.remedy}` : whyNoPairs(counts, settings, quantile(input.track.speedMps, 1)),
    );
  }
  let figures = comparison.figures();
  let judgement = judge({ input, heading, figures, rows });
  const slip = slipOf(judgement.findings);
  if (slip) {
    figures = comparison.figures(slip);
    judgement = judge({ input, heading, figures, rows });
  }
  const warnings = [...remarksText([...heading.model.remarks, ...remarks]), ...warningsAbout(figures, judgement)];
  return { ...figures, ...wordedParts(figures), ...judgement, warnings };
}

/**
 * A current is fitted as deviation and a lever arm as lag, and either would spoil a profile for every other drive.
 * Beside a lag, a lever arm is too poorly known to take out.
 */
function slipOf(findings: Finding[]): Slip | null {
  const found = (kind: FindingKind): Finding | undefined =>
    findings.find((each) => each.kind === kind && each.severity !== 'note');
  const arm = found('latency') ? undefined : found('lever-arm');
  const slip = {
    current: found('current')?.current ?? null,
    leverArmM: (arm?.alternatives.length === 0 && arm.size?.value) || null,
  };
  return slip.current || slip.leverArmM ? slip : null;
}
