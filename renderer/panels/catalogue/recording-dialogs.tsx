import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RecordingDescription, RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { byteText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf, notify } from '../../connection/notices.ts';
import { refreshRecordings } from '../../state/catalogue/recording-list.ts';

interface RecordingDialogProps {
  recording: RecordingEntry;
  onClose(): void;
}

/** A failure stays in the dialog, with what was typed, because a notice would lie behind it. */
export function useSubmit(
  onDone: () => void,
): [submit: (action: () => Promise<unknown>) => void, problem: JSX.Element | null] {
  const [problem, setProblem] = useState('');
  return [
    (action) => void action().then(onDone, (error) => setProblem(messageOf(error))),
    problem ? <Callout tone="error">{problem}</Callout> : null,
  ];
}

export function EditDialog({ recording, onClose }: RecordingDialogProps): JSX.Element {
  const { id, name, vehicle, notes } = recording;
  const [draft, setDraft] = useState({ name, vehicle, notes });
  const [submit, problem] = useSubmit(onClose);
  const change = (changes: RecordingDescription): void => setDraft({ ...draft, ...changes });
  return (
    <Dialog
      title="Name and notes"
      onClose={onClose}
      onSubmit={() => submit(() => api.editRecording(id, draft).then(refreshRecordings))}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={draft.name.trim() === ''}>
            Save
          </Button>
        </>
      }
    >
      <TextField label="Name" maxLength={200} value={draft.name} onInput={(text) => change({ name: text })} />
      <TextField label="Vehicle" maxLength={200} value={draft.vehicle} onInput={(text) => change({ vehicle: text })} />
      <TextField
        label="Notes"
        rows={5}
        maxLength={20_000}
        value={draft.notes}
        onInput={(text) => change({ notes: text })}
      />
      {problem}
    </Dialog>
  );
}

export function DeleteDialog({ recording, onClose }: RecordingDialogProps): JSX.Element {
  const [submit, problem] = useSubmit(onClose);
  async function remove(): Promise<void> {
    await api.deleteRecording(recording.id);
    notify(`Deleted “${recording.name}”.`, 'good');
  }
  return (
    <Dialog
      title="Delete this recording?"
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Keep</Button>
          <Button kind="danger" icon="trash" onClick={() => submit(remove)}>
            Delete
          </Button>
        </>
      }
    >
      <p class="user-text">
        <strong>{recording.name}</strong> ({byteText(recording.sizeBytes)}) will be removed with its notes and settings.
        This cannot be undone. Files that you imported it from are not touched.
      </p>
      {problem}
    </Dialog>
  );
}
