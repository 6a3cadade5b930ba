import type { JSX } from 'preact';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import type { CorrectionRequest } from '../../../shared/contract/catalogue.ts';
import { type Correction, doubtLines } from '../../../shared/output/correction/form/target.ts';
import { TARGET_NAMES, TARGETS, type TargetName } from '../../../shared/output/correction/targets.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog, showDialog } from '../../components/dialog.tsx';
import { NameField, Select } from '../../components/fields.tsx';
import { Sentences, WordedTableView } from '../../components/worded.tsx';
import { api } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { saveWithProgress } from '../../state/catalogue/saving.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { JobProgress, useJob } from '../catalogue/job-progress.tsx';

interface CorrectionProps extends Pick<CorrectionRequest, 'choices' | 'settings' | 'vehicle'> {
  /** Null for a correction from the profile in the settings alone. */
  recordingId: string | null;
  /** Chosen at first. */
  target?: TargetName | null;
}

/** As a Python module, which reads as a formula. */
export async function copyCalibration({ id, opened, settings }: Exploration): Promise<void> {
  const request = { target: 'python', choices: opened.value?.choices ?? {}, settings: settings.value } as const;
  await copy(api.makeCorrection(crypto.randomUUID(), id, request, null));
}

async function copy(making: Promise<Correction>): Promise<void> {
  const { content, headline } = await making;
  await navigator.clipboard.writeText(String(content));
  notify(`Copied the calibration. ${headline}`, 'good');
}

export function Doubts({ doubts }: Pick<Profile, 'doubts'>): JSX.Element {
  return <Callout tone="warning">{doubts.length > 0 && doubtLines(doubts).join(' ')}</Callout>;
}

export function CorrectionButton(props: CorrectionProps): JSX.Element {
  return (
    <Button icon="download" onClick={() => showDialog(<CorrectionDialog {...props} />)}>
      Write a correction…
    </Button>
  );
}

function CorrectionDialog({ recordingId, choices, settings, vehicle = '', target }: CorrectionProps): JSX.Element {
  const [form, field] = useForm({ target: target ?? 'c', vehicle });
  const make = (jobId: string, handle: string | null = null): Promise<Correction> =>
    api.makeCorrection(jobId, recordingId, { ...form, choices, settings }, handle);
  const { running, result, problem } = useJob('Fitting', make, [form.target]);
  const made = running ? undefined : result;
  const isText = typeof made?.content === 'string';
  function save(): void {
    const write = (jobId: string, handle: string): Promise<string[]> => make(jobId, handle).then(() => []);
    void saveWithProgress('the correction', TARGETS[form.target].fileName, write, !isText);
  }
  const copying = (
    <Button disabled={!isText} onClick={() => copy(make(crypto.randomUUID()))}>
      Copy
    </Button>
  );
  const saving = { accept: 'Save…', icon: 'download', disabled: !made, onAccept: save } as const;
  return (
    <Dialog wide title="Write a correction" actions={copying} decline="Close" {...saving}>
      <div class="row">
        <Select label="For" choices={TARGET_NAMES} text={(name) => TARGETS[name].label} {...field('target')} />
        <NameField label="Vehicle or vessel" {...field('vehicle')} />
      </div>
      <JobProgress job={running} />
      {!running && problem && <Callout tone="warning">No correction can be written. {problem}</Callout>}
      {made && (
        <>
          <strong role="status">{made.headline}</strong>
          <Doubts doubts={made.doubts} />
          <Sentences texts={[made.notes.join(' ')]} />
          <details>
            <summary>{made.table.title}</summary>
            <WordedTableView table={made.table} />
          </details>
        </>
      )}
    </Dialog>
  );
}
