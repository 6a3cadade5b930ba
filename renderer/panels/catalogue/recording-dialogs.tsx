import type { JSX } from 'preact';
import type { RecordingEntry } from '../../../shared/contract/catalogue.ts';
import { byteText } from '../../../shared/output/wording/numbers.ts';
import { useForm } from '../../components/binding.ts';
import { Dialog } from '../../components/dialog.tsx';
import { NameField, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { refreshRecordings } from '../../state/catalogue/recording-list.ts';

export function EditDialog({ recording: { id, name, vehicle, notes } }: { recording: RecordingEntry }): JSX.Element {
  const [draft, field] = useForm({ name, vehicle, notes });
  const save = (): Promise<void> => api.editRecording(id, draft).then(refreshRecordings);
  return (
    <Dialog title="Name and notes" accept="Save" disabled={draft.name.trim() === ''} onAccept={save}>
      <NameField label="Name" {...field('name')} />
      <NameField label="Vehicle" {...field('vehicle')} />
      <TextField label="Notes" rows={5} maxLength={20_000} {...field('notes')} />
    </Dialog>
  );
}

export function DeleteDialog({ recording }: { recording: RecordingEntry }): JSX.Element {
  async function remove(): Promise<void> {
    await api.deleteRecording(recording.id);
    notify(`Deleted “${recording.name}”.`, 'good');
  }
  return (
    <Dialog title="Delete this recording?" decline="Keep" accept="Delete" kind="danger" icon="trash" onAccept={remove}>
      <p class="user-text">
        <strong>{recording.name}</strong> ({byteText(recording.sizeBytes)}) will be removed with its notes and settings.
        This cannot be undone. Files that you imported it from are not touched.
      </p>
    </Dialog>
  );
}
