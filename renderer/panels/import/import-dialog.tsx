import type { JSX } from 'preact';
import type { ImportOutcome } from '../../../shared/contract/catalogue.ts';
import { countText } from '../../../shared/output/wording/numbers.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { NameField, NumberField } from '../../components/fields.tsx';
import { Figures } from '../../components/pairs.tsx';
import { type ImportFlow, openFiles } from '../../state/catalogue/import-flow.ts';
import { dateText, durationText } from '../../state/catalogue/recording-text.ts';
import { openInExplore } from '../../state/exploration/exploration.ts';
import { JobDialog } from '../catalogue/job-progress.tsx';
import { TallyTable } from '../catalogue/tally-table.tsx';
import { FileReview } from './file-review.tsx';
import './import.css';

export function ImportDialog({ flow }: { flow: ImportFlow }): JSX.Element {
  const [{ name, vehicle, offsetS }, field] = useForm({ name: '', vehicle: '', offsetS: null as number | null });
  const job = flow.job.value;
  const files = flow.files.value;
  if (flow.outcome.value) return <OutcomeDialog flow={flow} outcome={flow.outcome.value} />;
  if (job) return <JobDialog title="Importing" job={job} problem={flow.problem.value} />;
  const ready = files.length > 0 && files.every(({ inspection }) => inspection.problem === null);
  const description = { ...(name.trim() && { name }), ...(vehicle && { vehicle }) };
  const choices = offsetS && files.length > 1 ? { compassOffsetS: offsetS } : {};
  return (
    <Dialog
      wide
      title={flow.target ? `Add files to “${flow.target.name}”` : 'Import as one recording'}
      accept={flow.target ? 'Add' : 'Import'}
      disabled={!ready}
      onAccept={() => flow.store(description, choices)}
      onDecline={() => flow.close()}
      actions={
        <Button icon="plus" onClick={openFiles}>
          Add more files…
        </Button>
      }
    >
      {!flow.target && (
        <div class="import-description">
          <NameField label="Name" placeholder="As the file" {...field('name')} />
          <NameField label="Vehicle" {...field('vehicle')} />
          {files.length > 1 && (
            <NumberField
              label="Add to the compass’s times"
              unit="s, or estimate it in Explore"
              placeholder="0"
              unset={null}
              {...field('offsetS')}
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
      <Callout tone="error">{flow.problem.value}</Callout>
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
      decline={null}
      onDecline={() => finish(false)}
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
          Duration: durationText(recording),
          'Start (UTC)': dateText(recording),
        }}
      />
      {warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      <TallyTable tally={tally} />
    </Dialog>
  );
}
