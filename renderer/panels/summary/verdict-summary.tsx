import type { JSX } from 'preact';
import { formatDeg, UPPER_BOUND_NOTE } from '../../../shared/wording/figures.ts';
import { Badge } from '../../components/badge.tsx';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';
import './summary.css';

function Outcome({ passed }: { passed: boolean | null }): JSX.Element {
  if (passed === null) return <Badge tone="idle">Not judged</Badge>;
  return passed ? <Badge tone="good">Pass</Badge> : <Badge tone="error">Fail</Badge>;
}

/** The answer in words, and pass or fail against each limit that is set. */
export function VerdictSummary({ analysis: { verdict, checks, passed } }: { analysis: AnalysisFigures }): JSX.Element {
  // That note stands under the table.
  const details = verdict.details.filter((text) => text !== UPPER_BOUND_NOTE);
  return (
    <section class="verdict" aria-label="Verdict">
      <div class="row">
        <h2>{verdict.headline}</h2>
        {checks.length > 0 && <Outcome passed={passed} />}
      </div>
      {details.length > 0 && <p class="muted">{details.join(' ')}</p>}
      {checks.length > 0 && (
        <ul class="limit-checks small">
          {checks.map((check) => (
            <li key={check.label}>
              <Outcome passed={check.passed} /> {check.label}: <strong>{formatDeg(check.valueDeg)}</strong>, limit{' '}
              {formatDeg(check.limitDeg)}
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
