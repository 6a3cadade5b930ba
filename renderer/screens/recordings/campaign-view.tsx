import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Run } from '../../../shared/analysis/campaign.ts';
import { campaignAnswer } from '../../../shared/output/acceptance/campaign-answer.ts';
import { campaignCharts } from '../../../shared/output/charts/campaign-charts.ts';
import { campaignWarnings } from '../../../shared/output/wording/campaign.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { Select } from '../../components/fields.tsx';
import { KeyFacts, Sentences, TableCard } from '../../components/worded.tsx';
import { api } from '../../connection/connection.ts';
import { JobProgress, useJob } from '../../panels/catalogue/job-progress.tsx';
import { ReportDialog } from '../../panels/report/report-dialog.tsx';
import { Warnings } from '../../panels/summary/finding-list.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { speedUnit, speedUnitName } from '../../preferences/speed-unit.ts';
import { shownRuns } from '../../state/catalogue/recording-list.ts';
import { testNamed, testNames } from '../../state/session/tests.ts';

/** Several recordings as one table, with their charts laid over each other and their repeatability. */
export function CampaignView({ ids, beforeAfter }: { ids: string[]; beforeAfter: boolean }): JSX.Element {
  const [{ test }, field] = useForm({ test: null as string | null });
  const campaign = { ids, beforeAfter, speedUnit: speedUnitName.value, test: testNamed(test) ?? null };
  const analyse = (jobId: string): Promise<Run[]> => api.analyseCampaign(jobId, campaign);
  const { running, result, problem } = useJob('Analysing', analyse, [ids, test, campaign.speedUnit]);
  const runs = running ? undefined : result;
  const name = beforeAfter ? 'Before and after' : 'Campaign';
  const report = (
    <ReportDialog
      subject={[name, ...ids].join()}
      name={name}
      lengths={beforeAfter ? ['onePage'] : ['short', 'details']}
      preview={(jobId, options) => api.previewCampaignReport(jobId, campaign, options)}
      save={(jobId, options, handle) => api.saveCampaignReport(jobId, campaign, options, handle)}
    />
  );
  return (
    <div class="page campaign">
      <div class="row">
        <h1>{name}</h1>
        {beforeAfter && (
          <Button kind="quiet" onClick={() => (shownRuns.value = { ids: ids.toReversed(), beforeAfter })}>
            Swap them
          </Button>
        )}
        <span class="push-right" />
        <Select
          label="Selection and limits"
          labelAt="inline"
          none="Each run’s own"
          choices={testNames()}
          {...field('test')}
        />
        <Button onClick={() => (shownRuns.value = null)}>Back to the list</Button>
        <Button kind="primary" icon="document" disabled={!runs} onClick={() => showDialog(report)}>
          Report…
        </Button>
      </div>
      <JobProgress job={running} />
      <Callout tone="error">{!running && problem}</Callout>
      {runs && <Runs runs={runs} beforeAfter={beforeAfter} />}
    </div>
  );
}

function Runs({ runs, beforeAfter }: { runs: Run[]; beforeAfter: boolean }): JSX.Element {
  const { headline, notes, facts, table } = campaignAnswer(runs, beforeAfter);
  const charts = useMemo(() => campaignCharts(runs, speedUnit.value, { beforeAfter }), [runs]);
  const simulated = runs.some((run) => run.error === null && run.simulated);
  return (
    <PlotSubject.Provider value={simulated ? 'Campaign (SIMULATED)' : 'Campaign'}>
      <Card title={headline}>
        <Sentences texts={notes} />
        <KeyFacts facts={facts} />
      </Card>
      <TableCard table={table} />
      <Warnings warnings={campaignWarnings(runs)} />
      <PlotGrid charts={charts} />
    </PlotSubject.Provider>
  );
}
