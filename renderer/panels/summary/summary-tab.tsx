import type { JSX } from 'preact';
import { forbidsCalibration } from '../../../shared/analysis/diagnosis/ranking.ts';
import type { Finding } from '../../../shared/analysis/types/finding.ts';
import { answerBandTable, headlineFacts } from '../../../shared/output/wording/answers.ts';
import { axesText } from '../../../shared/output/wording/figures.ts';
import { actionLabel } from '../../../shared/output/wording/findings/actions.ts';
import { installationFacts } from '../../../shared/output/wording/installation.ts';
import { styleOf } from '../../../shared/output/wording/phrases.ts';
import { paperTable } from '../../../shared/output/wording/results.ts';
import { bound } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Checkbox } from '../../components/fields.tsx';
import { FactList, KeyFacts, TableCard, WordedTableView } from '../../components/worded.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import { type Exploration, exploration as explored, paperPoints } from '../../state/exploration/exploration.ts';
import { JobProgress } from '../catalogue/job-progress.tsx';
import { CorrectionButton } from '../correction/correction-dialog.tsx';
import { CalibrationCard } from './calibration-card.tsx';
import type { Compared } from './explored.ts';
import { FindingList, Warnings } from './finding-list.tsx';
import { offerProfile } from './save-profile-dialog.tsx';
import { VerdictSummary } from './verdict-summary.tsx';

/** The summary of a recording that may still be opening. */
export function RecordingSummary({ exploration }: { exploration: Exploration }): JSX.Element {
  const examination = exploration.examination.value;
  const drive = exploration.opened.value?.drive;
  const job = exploration.opening.value;
  const problem =
    exploration.problem.value ||
    examination?.problem ||
    (examination?.receiver && 'There is no compass heading to compare.');
  if (problem) return <Callout tone="error">{problem}</Callout>;
  if (job) return <JobProgress job={job} />;
  if (!examination?.analysis || !drive) return <p class="muted">Comparing…</p>;
  return (
    <SummaryTab exploration={exploration} drive={drive} analysis={examination.analysis} examination={examination} />
  );
}

export function SummaryTab(props: Compared): JSX.Element {
  const { exploration, drive, analysis, examination } = props;
  const { findings } = analysis;
  const axes = analysis.mounting.suggestedAxes;
  const offersAxes =
    axes &&
    !findings.some(forbidsCalibration) &&
    !findings.some(({ actions }) => actions.some(({ type }) => type === 'set-axes'));
  const paper = paperTable(analysis);
  const buttonsFor = ({ actions, fromS, toS = fromS }: Finding): JSX.Element => (
    <>
      {actions.map((action) => {
        const label = actionLabel(action, styleOf(analysis));
        const calibrates = action.type === 'calibrate';
        return (
          <Button key={label} onClick={() => (calibrates ? offerProfile(props) : exploration.apply(action))}>
            {calibrates ? 'Save the calibration…' : label}
          </Button>
        );
      })}
      {fromS !== undefined && toS !== undefined && exploration === explored.value && (
        <Button
          kind="quiet"
          icon="chart"
          onClick={() => exploration.reveal({ startS: drive.startS + fromS, endS: drive.startS + toS })}
        >
          Show on the timeline
        </Button>
      )}
    </>
  );
  const found = (title: string, areNotes: boolean): JSX.Element | false => {
    const listed = findings.filter(({ severity }) => (severity === 'note') === areNotes);
    return (
      listed.length > 0 && (
        <Card title={title}>
          <FindingList findings={listed} buttonsFor={buttonsFor} />
        </Card>
      )
    );
  };
  return (
    <>
      <div class="card">
        <VerdictSummary analysis={analysis} />
        <KeyFacts facts={headlineFacts(analysis)} />
        <CorrectionButton
          recordingId={exploration.id}
          choices={exploration.opened.value?.choices ?? {}}
          settings={exploration.settings.value}
          vehicle={exploration.opened.value?.entry.vehicle}
          target={analysis.flight?.autopilot}
        />
      </div>
      {found('What was found', false)}
      <TableCard table={answerBandTable(analysis)} />
      <Warnings warnings={analysis.warnings} />
      {offersAxes && <Button onClick={() => exploration.change({ axes })}>Use {axesText(axes)}</Button>}
      <PlotGrid charts={examination.charts} />
      {found('Also noted', true)}
      <Card title="The installation">
        <FactList facts={installationFacts(analysis)} />
      </Card>
      <CalibrationCard {...props} />
      <details class="card summary-more">
        <summary>{paper.title}</summary>
        <WordedTableView table={paper} />
        <Checkbox label="Draw the paper’s measurements in the charts" {...bound(paperPoints)} />
      </details>
    </>
  );
}
