import { analyse, movingSignals, type Paired, pair } from '../../analysis/analyse.ts';
import { delayed } from '../../analysis/evidence/signals.ts';
import { judgeLimits, overallResult } from '../../analysis/limits.ts';
import type { Comparable } from '../../analysis/pairing/north-and-axes.ts';
import { clockOffset, estimateOffset, turnsAgree } from '../../analysis/screening/clock-offset.ts';
import type { Analysis, Figures } from '../../analysis/types/analysis.ts';
import type { Cause } from '../../analysis/types/finding.ts';
import { fitOf } from '../../analysis/types/flight.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import { quantile } from '../../math/statistics/samples.ts';
import { UserError } from '../../text/user-error.ts';
import { passedReason, wordChecks } from '../wording/findings/limit-checks.ts';
import { wordCaveats, wordVerdict } from '../wording/findings/verdict.ts';
import { wordDoubt, wordFindings } from '../wording/findings/word-findings.ts';
import { doubtAdvice } from '../wording/flight.ts';
import { styleOf } from '../wording/phrases.ts';
import { declinationOriginText, remarksText } from '../wording/remarks.ts';
import { lacksOnlyHeadings, warningsAbout, whyNoPairs } from '../wording/warnings.ts';

/** Compares a compass with its reference, and words the result. Throws a `UserError` when not one epoch can be compared. */
export function analyzeTrack(input: Comparable, chosen: AnalysisSettings): Analysis {
  const paired = pair(input, { ...chosen, referenceHeading: input.reference?.sources[0] ?? null });
  if (paired.epochs.rows.length === 0) throw new UserError(whyUnpaired(paired));
  const { figures, causes } = analyse(paired);
  return worded(figures, causes, paired);
}

/** Holds the figures against the limits, and puts them and their causes into sentences. */
export function worded(figures: Figures, causes: Cause[], paired?: Paired): Analysis {
  const remarks = paired ? [...paired.heading.model.remarks, ...paired.epochs.remarks] : [];
  const findings = wordFindings(causes, styleOf(figures));
  const checks = wordChecks(judgeLimits(figures, findings), figures);
  const passed = overallResult(checks);
  return {
    ...figures,
    ...wordedParts(figures),
    verdict: wordVerdict(figures, findings, passed),
    findings,
    checks,
    passed,
    passedReason: passedReason(checks, passed, findings),
    caveats: wordCaveats(figures),
    warnings: [...remarksText(remarks), ...warningsAbout(figures, findings)],
  };
}

/** The parts of the figures that carry sentences of their own. */
function wordedParts(figures: Figures): Pick<Analysis, 'declination' | 'stationary' | 'calibrated' | 'refined'> {
  const { declination, stationary, calibrated, refined } = figures;
  const advised = <Fit extends { remarks: Remark[] }>(fit: Fit) => ({ ...fit, advice: remarksText(fit.remarks) });
  const threeAxis = fitOf(figures);
  const fit = calibrated && {
    ...advised(calibrated),
    doubts: calibrated.doubts.map((doubt) => ({ ...wordDoubt(doubt), ...(threeAxis && doubtAdvice(threeAxis)) })),
    ironFit: calibrated.ironFit && advised(calibrated.ironFit),
  };
  const description = declinationOriginText(declination);
  return {
    declination: { ...declination, description, warnings: remarksText(declination.remarks) },
    stationary: stationary && { ...stationary, warnings: remarksText(stationary.remarks) },
    calibrated: fit,
    refined: refined && fit,
  };
}

/** Logs that share no instant may be one drive on two clocks. */
function whyUnpaired({ input, heading, epochs: { counts }, settings }: Paired): string {
  const signals = lacksOnlyHeadings(counts) ? movingSignals(input, heading.model) : null;
  const offset = signals && estimateOffset(signals);
  if (!signals || !offset?.found || !turnsAgree(delayed(signals, offset.offsetS)))
    return whyNoPairs(counts, settings, quantile(input.track.speedMps, 1));
  const cause = clockOffset(offset.offsetS, Number.NaN, signals);
  const [{ message, remedy }] = wordFindings([cause], { unit: settings.speedUnit });
  return `${message} ${remedy}`;
}
