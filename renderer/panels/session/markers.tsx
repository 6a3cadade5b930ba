import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Dialog, showDialog } from '../../components/dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';

const NEEDS_RECORDING = 'Markers belong to a recording. Press R to start one.';

/** Of the running recording, the one just stopped, or the one that is replayed. */
export const markerCount = computed(() => session.value?.markers.length ?? 0);

/** Opens nothing, so that the next press is a marker too. */
export async function dropMarker(): Promise<void> {
  if (!recordingId.value) notify(NEEDS_RECORDING);
  else if (await attempt(() => api.addMarker(''))) playSound('marker');
}

export function openMarkerNotes(): void {
  if (markerCount.value > 0) void showDialog(<NotesDialog />, { lasts: true });
  else notify(recordingId.value ? 'There is no marker yet. Press M to drop one.' : NEEDS_RECORDING);
}

/** The latest marker stands first, and so has the focus. */
function NotesDialog(): JSX.Element {
  const { markers = [], recording } = session.value ?? {};
  const [typed, field] = useForm<Record<number, string>>({});
  const [deleted, setDeleted] = useState<number[]>([]);
  async function save(): Promise<void> {
    for (const { id } of markers) {
      if (deleted.includes(id)) await api.deleteMarker(id);
      else if (id in typed) await api.editMarker(id, typed[id]);
    }
  }
  const fields = markers.map(
    ({ id, timeS, note }, i) =>
      !deleted.includes(id) && (
        <div key={id} class="field-row">
          <TextField
            label={`Marker ${i + 1}${recording ? ` at ${clockText(timeS - recording.startS)}` : ''}`}
            maxLength={500}
            {...field(id)}
            value={typed[id] ?? note}
          />
          <Button
            kind="quiet"
            icon="trash"
            label={`Delete marker ${i + 1}`}
            onClick={() => setDeleted([...deleted, id])}
          />
        </div>
      ),
  );
  return (
    <Dialog title="Notes on the markers" accept="Save notes" onAccept={save}>
      <div class="stack marker-notes">{fields.reverse()}</div>
    </Dialog>
  );
}
