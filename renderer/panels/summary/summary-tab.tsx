import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { forbidsCalibration } from '../../../shared/analysis/diagnosis/ranking.ts';
import type { Finding } from '../../../shared/analysis/types/finding.ts';
import { answerBandTable, headlineFacts } from '../../../shared/output/wording/answers.ts';
import { axesText } from '../../../shared/output/wording/figures.ts';
import { actionLabel } from '../../../shared/output/wording/findings/actions.ts';
import { installationFacts } from '../../../shared/output/wording/installation.ts';
import { styleOf } from '../../../shared/output/wording/phrases.ts';
import { paperTable } from '../../../shared/output/wording/results.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Checkbox } from '../../components/fields.tsx';
import { FactList, KeyFacts, WordedTableView } from '../../components/worded.tsx';
import { PlotGrid } from '../../plot/plot-grid.tsx';
import type { AnalysisFigures, DriveFacts, Examination } from '../../state/exploration/analyst/examination.ts';
import { type Exploration, exploration as explored, paperPoints } from '../../state/exploration/exploration.ts';
import { JobProgress } from '../catalogue/job-progress.tsx';
import { RecordingCorrection } from '../correction/correction-dialog.tsx';
import { CalibrationCard } from './calibration-card.tsx';
import { FindingList, Warnings } from './finding-list.tsx';
import { SaveProfileDialog } from './save-profile-dialog.tsx';
import { VerdictSummary } from './verdict-summary.tsx';

interface SummaryProps {
  exploration: Exploration;
  drive: DriveFacts;
  analysis: AnalysisFigures;
  examination: Examination;
}

/** The summary of a recording that may still be opening. */
export function RecordingSummary({ exploration }: { exploration: Exploration }): JSX.Element {
  const [examination, drive, job] = [
    exploration.examination.value,
    exploration.opened.value?.drive,
    exploration.opening.value,
  ];
  const problem =
    exploration.problem.value ||
    examination?.problem ||
    (examination?.receiver && 'There is no compass heading to compare.');
  if (problem) return <Callout tone="error">{withoutFlags(problem)}</Callout>;
  if (job) return <JobProgress job={job} />;
  if (!examination?.analysis || !drive) return <p class="muted">Comparing…</p>;
  return (
    <SummaryTab exploration={exploration} drive={drive} analysis={examination.analysis} examination={examination} />
  );
}

export function SummaryTab({ exploration, drive, analysis, examination }: SummaryProps): JSX.Element {
  const [saving, setSaving] = useState(false);
  const { findings } = analysis;
  const axes = analysis.mounting.suggestedAxes;
  const offersAxes =
    axes &&
    !findings.some(forbidsCalibration) &&
    !findings.some(({ actions }) => actions.some(({ type }) => type === 'set-axes'));
  const [bands, paper] = [answerBandTable(analysis), paperTable(analysis)];
  const buttonsFor = ({ actions, fromS, toS = fromS }: Finding): JSX.Element => (
    <>
      {actions.map((action) => {
        const label = actionLabel(action, styleOf(analysis));
        return (
          <Button
            key={label}
            onClick={() => (action.type === 'calibrate' ? setSaving(true) : exploration.apply(action))}
          >
            {action.type === 'calibrate' ? 'Save the calibration…' : label}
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
  const [grave, notes] = [true, false].map((wanted) =>
    findings.filter(({ severity }) => (severity !== 'note') === wanted),
  );
  return (
    <>
      <div class="card">
        <VerdictSummary analysis={analysis} />
        <KeyFacts
          facts={headlineFacts(analysis).map((answer) => ({ ...answer, detail: withoutFlags(answer.detail) }))}
        />
        <RecordingCorrection exploration={exploration} />
      </div>
      {grave.length > 0 && (
        <Card title="What was found">
          <FindingList findings={grave} buttonsFor={buttonsFor} />
        </Card>
      )}
      <Card title={bands.title}>
        <WordedTableView table={bands} />
      </Card>
      <Warnings warnings={analysis.warnings} />
      {offersAxes && <Button onClick={() => exploration.change({ axes })}>Use {axesText(axes)}</Button>}
      <PlotGrid charts={examination.charts} />
      {notes.length > 0 && (
        <Card title="Also noted">
          <FindingList findings={notes} buttonsFor={buttonsFor} />
        </Card>
      )}
      <Card title="The installation">
        <FactList facts={installationFacts(analysis)} />
      </Card>
      <CalibrationCard
        analysis={analysis}
        exploration={exploration}
        card={examination.deviationCard ?? null}
        onSave={() => setSaving(true)}
      />
      <details class="card summary-more">
        <summary>{paper.title}</summary>
        <WordedTableView table={paper} />
        <Checkbox
          label="Draw the paper’s measurements in the charts"
          checked={paperPoints.value}
          onChange={(on) => (paperPoints.value = on)}
        />
      </details>
      {saving && (
        <SaveProfileDialog
          exploration={exploration}
          drive={drive}
          analysis={analysis}
          onClose={() => setSaving(false)}
        />
      )}
    </>
  );
}
