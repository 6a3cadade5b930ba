import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import type { CorrectionRequest } from '../../../shared/contract/catalogue.ts';
import { type Correction, doubtLines } from '../../../shared/output/correction/form/target.ts';
import { TARGET_NAMES, TARGETS, type TargetName } from '../../../shared/output/correction/targets.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { WordedTableView } from '../../components/worded.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, messageOf, notify } from '../../connection/notices.ts';
import { Job } from '../../state/catalogue/job.ts';
import { saveWithProgress } from '../../state/catalogue/saving.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { JobProgress } from '../catalogue/job-progress.tsx';

interface CorrectionProps extends Pick<CorrectionRequest, 'choices' | 'settings' | 'vehicle'> {
  /** Null for a correction from the profile in the settings alone. */
  recordingId: string | null;
  onClose(): void;
}

const CHOICES = TARGET_NAMES.map((value) => ({ value, label: TARGETS[value].label }));

export function RecordingCorrection({ exploration }: { exploration: Exploration }): JSX.Element | null {
  const opened = exploration.opened.value;
  if (!opened) return null;
  const { choices, entry } = opened;
  return (
    <CorrectionButton
      recordingId={entry.id}
      choices={choices}
      settings={exploration.settings.value}
      vehicle={entry.vehicle}
    />
  );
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

/** With the profile's doubts, which stand wherever it is shown. */
export function ProfileCorrection({ profile }: { profile: Profile }): JSX.Element {
  return (
    <>
      <Doubts doubts={profile.doubts} />
      <CorrectionButton
        recordingId={null}
        choices={{}}
        settings={analysisSettings({ profile })}
        vehicle={profile.vehicle}
      />
    </>
  );
}

function Doubts({ doubts }: Pick<Profile, 'doubts'>): JSX.Element | null {
  return doubts.length > 0 ? <Callout tone="warning">{withoutFlags(doubtLines(doubts).join(' '))}</Callout> : null;
}

function CorrectionButton(props: Omit<CorrectionProps, 'onClose'>): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon="download" onClick={() => setOpen(true)}>
        Write a correction…
      </Button>
      {open && <CorrectionDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function CorrectionDialog({ recordingId, choices, settings, onClose, ...given }: CorrectionProps): JSX.Element {
  const [target, setTarget] = useState<TargetName>('c');
  const [vehicle, setVehicle] = useState(given.vehicle ?? '');
  const [shown, setShown] = useState<Job | Correction | string | null>(null);
  const make = (jobId: string, handle: string | null): Promise<Correction> =>
    api.makeCorrection(jobId, recordingId, { target, choices, settings, vehicle }, handle);
  useEffect(() => {
    const job = new Job('Fitting');
    const show = (outcome?: Correction | string): unknown => outcome && !job.signal.aborted && setShown(outcome);
    setShown(job);
    job.run((jobId) => make(jobId, null)).then(show, (error) => show(withoutFlags(messageOf(error))));
    return () => job.cancel();
  }, [target]);

  const made = typeof shown === 'string' || shown instanceof Job ? null : shown;
  const isText = typeof made?.content === 'string';
  function save(): void {
    onClose();
    saveWithProgress(
      'the correction',
      TARGETS[target].fileName,
      (jobId, handle) => make(jobId, handle).then(() => []),
      !isText,
    );
  }
  const actions = (
    <>
      <Button onClick={onClose}>Close</Button>
      <Button disabled={!isText} onClick={() => attempt(() => copy(make(crypto.randomUUID(), null)))}>
        Copy
      </Button>
      <Button kind="primary" icon="download" disabled={!made} onClick={save}>
        Save…
      </Button>
    </>
  );
  return (
    <Dialog wide title="Write a correction" onClose={onClose} actions={actions}>
      <div class="row">
        <Select label="For" value={target} choices={CHOICES} onChange={setTarget} />
        <TextField label="Vehicle or vessel" maxLength={200} value={vehicle} onInput={setVehicle} />
      </div>
      {shown instanceof Job && <JobProgress job={shown} />}
      {typeof shown === 'string' && <Callout tone="warning">No correction can be written. {shown}</Callout>}
      {made && (
        <>
          <strong role="status">{made.headline}</strong>
          <Doubts doubts={made.doubts} />
          <p class="small">{withoutFlags(made.notes.join(' '))}</p>
          <details>
            <summary>{made.table.title}</summary>
            <WordedTableView table={made.table} />
          </details>
        </>
      )}
    </Dialog>
  );
}
