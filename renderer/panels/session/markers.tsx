import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';

const NEEDS_RECORDING = 'Markers belong to a recording. Press R to start one.';

/** Of the running recording, the one just stopped, or the one that is replayed. */
export const markerCount = computed(() => session.value?.markers.length ?? 0);
const notesAreOpen = signal(false);

/** Opens nothing, so that the next press is a marker too. */
export async function dropMarker(): Promise<void> {
  if (!recordingId.value) notify(NEEDS_RECORDING);
  else if (await attempt(() => api.addMarker(''))) playSound('marker');
}

export function openMarkerNotes(): void {
  if (markerCount.value > 0) notesAreOpen.value = true;
  else notify(recordingId.value ? 'There is no marker yet. Press M to drop one.' : NEEDS_RECORDING);
}

/** The latest marker stands first, and so has the focus. */
function NotesForm(): JSX.Element {
  const { markers = [], recording } = session.value ?? {};
  const [typed, setTyped] = useState<Record<number, string>>({});
  const [deleted, setDeleted] = useState<number[]>([]);
  const close = (): void => {
    notesAreOpen.value = false;
  };
  async function save(): Promise<void> {
    for (const { id } of markers) {
      if (deleted.includes(id)) await api.deleteMarker(id);
      else if (id in typed) await api.editMarker(id, typed[id]);
    }
    close();
  }
  const actions = (
    <>
      <Button kind="primary" submit>
        Save notes
      </Button>
      <Button onClick={close}>Cancel</Button>
    </>
  );
  const fields = markers.map(
    ({ id, timeS, note }, i) =>
      !deleted.includes(id) && (
        <div key={id} class="field-row">
          <TextField
            label={`Marker ${i + 1}${recording ? ` at ${clockText(timeS - recording.startS)}` : ''}`}
            value={typed[id] ?? note}
            maxLength={500}
            onInput={(text) => setTyped((now) => ({ ...now, [id]: text }))}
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
    <Dialog title="Notes on the markers" onClose={close} onSubmit={() => attempt(save)} actions={actions}>
      <div class="stack marker-notes">{fields.reverse()}</div>
    </Dialog>
  );
}

export function MarkerNotesDialog(): JSX.Element | null {
  return notesAreOpen.value ? <NotesForm /> : null;
}
