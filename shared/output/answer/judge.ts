import { diagnose } from '../../analysis/diagnosis/diagnose.ts';
import { dominanceOf } from '../../analysis/diagnosis/dominance.ts';
import type { Examined } from '../../analysis/diagnosis/examination.ts';
import { judgeLimits, overallResult } from '../../analysis/diagnosis/limits.ts';
import { diagnoseUnpaired } from '../../analysis/diagnosis/unpaired.ts';
import type { Comparable, ComparedHeading } from '../../analysis/pairing/north-and-axes.ts';
import type { Finding } from '../../analysis/types/finding.ts';
import type { Judgement } from '../../analysis/types/judgement.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { passedReason, wordChecks } from '../wording/findings/limit-checks.ts';
import { wordVerdict } from '../wording/findings/verdict.ts';
import { wordFindings } from '../wording/findings/word-findings.ts';

/** What is concluded from the figures: the causes, the headline that follows from them, and the result of the test. */
export function judge(examined: Examined): Judgement {
  const { figures } = examined;
  const { speedUnit } = figures.settings;
  const findings = wordFindings(diagnose(examined), speedUnit);
  const checks = wordChecks(judgeLimits(figures, findings), figures);
  const passed = overallResult(checks);
  return {
    verdict: wordVerdict(dominanceOf(figures, findings), figures, findings),
    findings,
    checks,
    passed,
    passedReason: passedReason(checks, passed, findings),
  };
}

/** Why a compass that has no heading at any moving epoch does not pair, if its turns show it. */
export function judgeUnpaired(input: Comparable, heading: ComparedHeading, settings: AnalysisSettings): Finding | null {
  const cause = diagnoseUnpaired(input, heading, settings.minSpeedMps);
  return cause && wordFindings([cause], settings.speedUnit)[0];
}
