import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Icon } from '../../components/icon.tsx';
import { RecordingSummary } from '../../panels/summary/summary-tab.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { Exploration, openInExplore } from '../../state/exploration/exploration.ts';
import { stepsOf } from './progress.ts';
import { StepList, stepName } from './step-list.tsx';
import { testOutcome } from './test-outcome.ts';
import { run, type TestRun } from './test-run.ts';

function Outcome({ test, exploration }: { test: TestRun; exploration: Exploration }): JSX.Element {
  const steps = stepsOf(test.definition.plan, test.progress);
  const lacking = steps
    .filter(({ complete }) => !complete)
    .map((step) => `${stepName(step)} lacks ${clockText(Math.ceil(step.wantedS - step.gatheredS))}.`);
  const examination = exploration.examination.value;
  const outcome =
    (examination || exploration.problem.value) && testOutcome(examination?.analysis ?? null, lacking.length === 0);
  return (
    <section class="card sufficiency" aria-label="Outcome">
      <div class={`test-outcome tone-${outcome ? outcome.tone : 'idle'}`} role="status">
        <strong class="outcome-word">
          <Icon name={outcome ? outcome.tone : 'idle'} />
          {outcome ? outcome.word : 'Judging…'}
        </strong>
        <div>
          {outcome && <p>{withoutFlags(outcome.reason ?? '')}</p>}
          {lacking.length === 0 ? (
            <p>
              <strong>Enough data.</strong> Every step has its usable time, and the recording is saved.
            </p>
          ) : (
            <p>
              <strong>Less data than planned.</strong> {lacking.join(' ')}
            </p>
          )}
        </div>
      </div>
      {lacking.length > 0 && <StepList steps={steps} />}
    </section>
  );
}

/** The figures come from the stored recording, so they are those of Explore and of the report. */
export function TestResult({ test }: { test: TestRun }): JSX.Element {
  const [exploration] = useState(() => new Exploration(test.recordingId));
  useEffect(() => () => exploration.close(), [exploration]);
  const entry = exploration.entry;
  return (
    <>
      <div class="row">
        <h2 class="result-title">{test.definition.name}</h2>
        {entry?.simulated && <SimulatedBadge />}
        <span class="push-right" />
        <Button onClick={() => (run.value = null)}>New test</Button>
        <Button kind="primary" icon="chart" disabled={!entry} onClick={() => openInExplore(test.recordingId)}>
          Explore and report
        </Button>
      </div>
      <Outcome test={test} exploration={exploration} />
      <PlotSubject.Provider value={`${entry?.name}${entry?.simulated ? ', SIMULATED' : ''}`}>
        <RecordingSummary exploration={exploration} />
      </PlotSubject.Provider>
    </>
  );
}
