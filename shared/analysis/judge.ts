import type { Comparable, ComparedHeading } from '../comparison/pairing/north-and-axes.ts';
import type { Finding } from '../comparison/terms/finding.ts';
import type { Judgement } from '../comparison/terms/judgement.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { diagnose } from '../diagnosis/diagnose.ts';
import { dominanceOf } from '../diagnosis/dominance.ts';
import type { Examined } from '../diagnosis/examination.ts';
import { judgeLimits, overallResult } from '../diagnosis/limits.ts';
import { diagnoseUnpaired } from '../diagnosis/unpaired.ts';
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
