import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Run } from '../../../shared/analysis/campaign.ts';
import { campaignAnswer } from '../../../shared/output/acceptance/campaign-answer.ts';
import { campaignCharts } from '../../../shared/output/charts/campaign-charts.ts';
import { campaignWarnings } from '../../../shared/output/wording/campaign.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Select } from '../../components/fields.tsx';
import { KeyFacts, WordedTableView } from '../../components/worded.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';
import { JobProgress } from '../../panels/catalogue/job-progress.tsx';
import { ReportDialog } from '../../panels/report/report-dialog.tsx';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { speedUnit, speedUnitName } from '../../preferences/speed-unit.ts';
import { Job } from '../../state/catalogue/job.ts';
import { campaignIds } from '../../state/catalogue/recording-list.ts';
import { testNamed, tests } from '../../state/session/tests.ts';

/** Several recordings as one table, with their charts laid over each other and their repeatability. */
export function CampaignView({ ids, beforeAfter }: { ids: string[]; beforeAfter: boolean }): JSX.Element {
  const [testName, setTestName] = useState('');
  const [reporting, setReporting] = useState(false);
  const [outcome, setOutcome] = useState<Run[] | string | null>(null);
  const campaign = useMemo(
    () => ({ ids, beforeAfter, speedUnit: speedUnitName.value, test: testNamed(testName) ?? null }),
    [ids, testName, speedUnitName.value],
  );
  const job = useMemo(() => new Job('Analysing'), [campaign]);
  useEffect(() => {
    setOutcome(null);
    job
      .run((jobId) => api.analyseCampaign(jobId, campaign))
      .then(
        (runs) => runs && !job.signal.aborted && setOutcome(runs),
        (error) => setOutcome(messageOf(error)),
      );
    return () => job.cancel();
  }, [job]);
  const name = beforeAfter ? 'Before and after' : 'Campaign';
  const choices = [
    { value: '', label: 'Each run’s own' },
    ...tests.value.map(({ name }) => ({ value: name, label: name })),
  ];
  return (
    <div class="page campaign">
      <div class="row">
        <h1>{name}</h1>
        {beforeAfter && (
          <Button kind="quiet" onClick={() => (campaignIds.value = ids.toReversed())}>
            Swap them
          </Button>
        )}
        <span class="push-right" />
        <Select
          label="Selection and limits"
          labelAt="inline"
          value={testName}
          choices={choices}
          onChange={setTestName}
        />
        <Button onClick={() => (campaignIds.value = null)}>Back to the list</Button>
        <Button kind="primary" icon="document" disabled={!Array.isArray(outcome)} onClick={() => setReporting(true)}>
          Report…
        </Button>
      </div>
      {outcome === null && <JobProgress job={job} />}
      {typeof outcome === 'string' && <Callout tone="error">{withoutFlags(outcome)}</Callout>}
      {Array.isArray(outcome) && <Runs runs={outcome} beforeAfter={beforeAfter} />}
      {reporting && (
        <ReportDialog
          subject={[name, ...ids].join()}
          name={name}
          lengths={beforeAfter ? ['onePage'] : ['short', 'details']}
          preview={(jobId, options) => api.previewCampaignReport(jobId, campaign, options)}
          save={(jobId, options, handle) => api.saveCampaignReport(jobId, campaign, options, handle)}
          onClose={() => setReporting(false)}
        />
      )}
    </div>
  );
}

function Runs({ runs, beforeAfter }: { runs: Run[]; beforeAfter: boolean }): JSX.Element {
  const { headline, notes, facts, table } = campaignAnswer(runs, beforeAfter);
  const charts = useMemo(() => campaignCharts(runs, speedUnit.value, { beforeAfter }), [runs]);
  return (
    <PlotSubject.Provider
      value={runs.some((run) => run.error === null && run.simulated) ? 'Campaign (SIMULATED)' : 'Campaign'}
    >
      <Card title={headline}>
        {notes.map((text) => (
          <p key={text} class="small">
            {withoutFlags(text)}
          </p>
        ))}
        <KeyFacts facts={facts} />
      </Card>
      <Card title={table.title}>
        <WordedTableView table={table} />
      </Card>
      <Warnings warnings={campaignWarnings(runs)} />
      <PlotGrid charts={charts} />
    </PlotSubject.Provider>
  );
}
