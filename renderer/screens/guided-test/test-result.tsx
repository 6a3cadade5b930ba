import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Icon } from '../../components/icon.tsx';
import { RecordingSummary } from '../../panels/summary/summary-tab.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { Exploration, openInExplore } from '../../state/exploration/exploration.ts';
import { type TestRun, testRun } from '../../state/session/tests.ts';
import { closeOnceJudged } from './conduct-test.ts';
import { StepList } from './step-list.tsx';

const JUDGING = { tone: 'idle', word: 'Judging…' } as const;
const OUTCOMES = {
  true: { tone: 'good', word: 'Pass' },
  false: { tone: 'error', word: 'Fail' },
  null: { tone: 'warning', word: 'Cannot tell' },
} as const;

/** Only repeats the analysis of the stored recording, as Recordings and the report do. */
function Outcome({ exploration }: { exploration: Exploration }): JSX.Element {
  const analysis = exploration.examination.value?.analysis;
  const { tone, word } =
    exploration.examination.value || exploration.problem.value ? OUTCOMES[`${analysis?.passed ?? null}`] : JUDGING;
  const reason = analysis?.checks.length === 0 ? 'The test sets no limit.' : analysis?.passedReason;
  const steps = analysis?.planSteps ?? [];
  const isShort = steps.some(({ done }) => !done);
  return (
    <section class="card sufficiency" aria-label="Outcome">
      <div class={`test-outcome tone-${tone}`} role="status">
        <strong class="outcome-word">
          <Icon name={tone} />
          {word}
        </strong>
        <div>
          {reason && <p>{withoutFlags(reason)}</p>}
          {isShort && <strong>Less data than planned.</strong>}
          {analysis && !isShort && (
            <p>
              <strong>Enough data.</strong> Every step has its usable time, and the recording is saved.
            </p>
          )}
          {!analysis && word !== JUDGING.word && <p>Nothing could be compared.</p>}
        </div>
      </div>
      {isShort && <StepList steps={steps} />}
    </section>
  );
}

/** The figures come from the stored recording, so they are those of Explore and of the report. */
export function TestResult({ test }: { test: TestRun }): JSX.Element {
  const [exploration] = useState(() => new Exploration(test.recordingId));
  useEffect(() => () => closeOnceJudged(exploration), [exploration]);
  const entry = exploration.entry;
  return (
    <>
      <div class="row">
        <h2 class="result-title">{test.definition.name}</h2>
        {entry?.simulated && <SimulatedBadge />}
        <span class="push-right" />
        <Button onClick={() => (testRun.value = null)}>New test</Button>
        <Button kind="primary" icon="chart" disabled={!entry} onClick={() => openInExplore(test.recordingId)}>
          Explore and report
        </Button>
      </div>
      <Outcome exploration={exploration} />
      <PlotSubject.Provider value={`${entry?.name}${entry?.simulated ? ', SIMULATED' : ''}`}>
        <RecordingSummary exploration={exploration} />
      </PlotSubject.Provider>
    </>
  );
}
