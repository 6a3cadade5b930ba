import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clockText } from '../../../shared/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { JobProgress } from '../../panels/catalogue/job-progress.tsx';
import { SummaryTab } from '../../panels/summary/summary-tab.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { Exploration, openInExplore } from '../../state/exploration/exploration.ts';
import { stepsOf } from './progress.ts';
import { StepList, stepName } from './step-list.tsx';
import { run, type TestRun } from './test-run.ts';

function Sufficiency({ test }: { test: TestRun }): JSX.Element {
  const steps = stepsOf(test.definition.plan, test.progress);
  const lacking = steps
    .filter(({ complete }) => !complete)
    .map((step) => `${stepName(step)} lacks ${clockText(Math.ceil(step.wantedS - step.gatheredS))}.`);
  return (
    <section class="card sufficiency" aria-label="Data gathered">
      {lacking.length === 0 ? (
        <Callout tone="good">
          <strong>Enough data.</strong> Every step has its usable time, and the recording is saved.
        </Callout>
      ) : (
        <Callout tone="warning">
          <strong>Less data than planned.</strong> {lacking.join(' ')}
        </Callout>
      )}
      <StepList steps={steps} />
    </section>
  );
}

function Findings({ exploration }: { exploration: Exploration }): JSX.Element {
  const findings = exploration.findings.value;
  const problem = exploration.problem.value || findings?.problem;
  const job = exploration.opening.value;
  if (problem) return <Callout tone="error">{problem}</Callout>;
  if (job) return <JobProgress job={job} />;
  if (!findings?.analysis) return <p class="muted">Comparing…</p>;
  const charts = Object.values(findings.charts).filter((chart) => chart !== null);
  return <SummaryTab exploration={exploration} analysis={findings.analysis} charts={charts} />;
}

/** The figures come from the stored recording, so they are those of Explore and of the report. */
export function TestResult({ test }: { test: TestRun }): JSX.Element {
  const [exploration] = useState(() => new Exploration(test.recordingId));
  useEffect(() => () => exploration.close(), [exploration]);
  const entry = exploration.entry;
  return (
    <>
      <div class="row">
        <h2 class="result-title">Result of the guided test</h2>
        {entry?.simulated && <SimulatedBadge />}
        <span class="push-right" />
        <Button onClick={() => (run.value = null)}>New test</Button>
        <Button kind="primary" icon="chart" disabled={!entry} onClick={() => openInExplore(test.recordingId)}>
          Explore and report
        </Button>
      </div>
      <Sufficiency test={test} />
      <PlotSubject.Provider value={`${entry?.name}${entry?.simulated ? ', SIMULATED' : ''}`}>
        <Findings exploration={exploration} />
      </PlotSubject.Provider>
    </>
  );
}
