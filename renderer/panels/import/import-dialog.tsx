import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportOutcome } from '../../../shared/contract/catalogue.ts';
import { clockText, countText } from '../../../shared/output/wording/numbers.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { NumberField, TextField } from '../../components/fields.tsx';
import { Figures } from '../../components/pairs.tsx';
import { type ImportFlow, openFiles } from '../../state/catalogue/import-flow.ts';
import { dateText } from '../../state/catalogue/recording-text.ts';
import { openInExplore } from '../../state/exploration/exploration.ts';
import { JobProgress } from '../catalogue/job-progress.tsx';
import { TallyTable } from '../catalogue/tally-table.tsx';
import { FileReview } from './file-review.tsx';
import './import.css';

export function ImportDialog({ flow }: { flow: ImportFlow }): JSX.Element {
  const [name, setName] = useState('');
  const [vehicle, setVehicle] = useState('');
  const [offsetS, setOffsetS] = useState(Number.NaN);
  const job = flow.job.value;
  const files = flow.files.value;
  const problem = flow.problem.value && <Callout tone="error">{withoutFlags(flow.problem.value)}</Callout>;
  if (flow.outcome.value) return <OutcomeDialog flow={flow} outcome={flow.outcome.value} />;
  if (job) {
    const cancel = (): void => job.cancel();
    return (
      <Dialog key="working" title="Importing" onClose={cancel} actions={<Button onClick={cancel}>Cancel</Button>}>
        <JobProgress job={job} />
        {problem}
      </Dialog>
    );
  }
  const ready = files.length > 0 && files.every(({ inspection }) => inspection.problem === null);
  const description = { ...(name.trim() && { name }), ...(vehicle && { vehicle }) };
  const choices = offsetS && files.length > 1 ? { compassOffsetS: offsetS } : {};
  return (
    <Dialog
      key="review"
      wide
      title={flow.target ? `Add files to “${flow.target.name}”` : 'Import as one recording'}
      onClose={() => flow.close()}
      onSubmit={() => ready && flow.store(description, choices)}
      actions={
        <>
          <Button icon="plus" onClick={openFiles}>
            Add more files…
          </Button>
          <span class="push-right" />
          <Button onClick={() => flow.close()}>Cancel</Button>
          <Button kind="primary" submit disabled={!ready}>
            {flow.target ? 'Add' : 'Import'}
          </Button>
        </>
      }
    >
      {!flow.target && (
        <div class="import-description">
          <TextField label="Name" placeholder="As the file" maxLength={200} value={name} onInput={setName} />
          <TextField label="Vehicle" maxLength={200} value={vehicle} onInput={setVehicle} />
          {files.length > 1 && (
            <NumberField
              label="Add to the compass’s times"
              unit="s, or estimate it in Explore"
              placeholder="0"
              value={offsetS}
              onChange={setOffsetS}
              onClear={() => setOffsetS(Number.NaN)}
            />
          )}
        </div>
      )}
      <div class="stack import-body">
        {files.map((file) => (
          <FileReview key={file.handle} flow={flow} file={file} />
        ))}
        {files.length === 0 && <p class="muted">No files. Drop some here, or add them below.</p>}
      </div>
      {problem}
    </Dialog>
  );
}

function OutcomeDialog({ flow, outcome }: { flow: ImportFlow; outcome: ImportOutcome }): JSX.Element {
  const { recording, epochs, compassSamples, tally, warnings } = outcome;
  function finish(explore: boolean): void {
    flow.close();
    // A recording that was added to is on the screen behind, and must be read again.
    if (explore || flow.target) openInExplore(recording.id);
  }
  return (
    <Dialog
      wide
      title={`${flow.target ? 'Added to' : 'Imported'} “${recording.name}”`}
      onClose={() => finish(false)}
      actions={
        <div class="row import-finish">
          <Button kind="primary" icon="chart" onClick={() => finish(true)}>
            Explore
          </Button>
          {!flow.target && <Button onClick={() => finish(false)}>Close</Button>}
        </div>
      }
    >
      <Figures
        values={{
          'GNSS epochs': countText(epochs),
          'Compass samples': countText(compassSamples),
          Duration: recording.durationS === null ? '–' : clockText(recording.durationS),
          'Start (UTC)': dateText(recording),
        }}
      />
      {warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {withoutFlags(warning)}
        </Callout>
      ))}
      <TallyTable tally={tally} />
    </Dialog>
  );
}
