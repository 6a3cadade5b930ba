import type { Judgement } from '../comparison/terms/judgement.ts';
import { diagnose } from '../diagnosis/diagnose.ts';
import { dominanceOf } from '../diagnosis/dominance.ts';
import type { Examined } from '../diagnosis/examination.ts';
import { judgeLimits, overallResult } from '../diagnosis/limits.ts';
import { passedReason, wordChecks } from '../wording/findings/limit-checks.ts';
import { wordVerdict } from '../wording/findings/verdict.ts';
import { wordFindings } from '../wording/findings/word-findings.ts';

/** What is concluded from the figures: the causes, the headline that follows from them, and the result of the test. */
export function judge(examined: Examined): Judgement {
  const { figures } = examined;
  const { speedUnit } = figures.settings;
  const findings = wordFindings(diagnose(examined), speedUnit);
  const checks = wordChecks(judgeLimits(figures, findings), figures.azimuthQuality.basis, speedUnit);
  const passed = overallResult(checks);
  return {
    verdict: wordVerdict(dominanceOf(figures, findings), figures, findings),
    findings,
    checks,
    passed,
    passedReason: passedReason(checks, passed, findings),
  };
}
