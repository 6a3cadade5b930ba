import type { JSX } from 'preact';
import { offersCalibration } from '../../../shared/output/wording/answers.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { checkNote, resultText } from '../../../shared/output/wording/results.ts';
import { ResultBadge } from '../../components/worded.tsx';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';
import './summary.css';

/** The answer in words, and pass, fail or cannot tell against each limit that is set. */
export function VerdictSummary({ analysis }: { analysis: AnalysisFigures }): JSX.Element {
  const { verdict, checks, passed, passedReason, caveats, calibrated } = analysis;
  const doubts = offersCalibration(analysis) && doubtsText(calibrated);
  return (
    <section class="verdict" aria-label="Verdict">
      <div class="row">
        {checks.length > 0 && <ResultBadge text={resultText(passed)} />}
        <h2>{verdict.headline}</h2>
      </div>
      {passed !== null && passedReason && <p>{passedReason}</p>}
      {doubts && <p>{doubts}</p>}
      {checks.length > 0 && <p class="muted small">{caveats.join(' ')}</p>}
      {checks.length > 0 && (
        <ul class="limit-checks small">
          {checks.map((check) => (
            <li key={check.label}>
              {checks.length > 1 && <ResultBadge text={resultText(check.passed)} />} {check.label}:{' '}
              <strong>{formatDeg(check.valueDeg)}</strong>, limit {formatDeg(check.limitDeg)}.{' '}
              <span class="muted">{checkNote(check)}</span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
