import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import type { RecordingStatus } from '../../../shared/contract/session.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { Button } from '../../components/button.tsx';
import { closeDialogs, Dialog, showDialog } from '../../components/dialog.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { liveSettings, settingsAreKnown, standingTest } from '../../state/session/live-settings.ts';
import { activeProfile } from '../../state/session/profiles.ts';
import { recordedCopies } from '../../state/session/recorded-with.ts';
import { canRecord, recordingId, session, source } from '../../state/session/session.ts';

export async function startRecording(name?: string): Promise<RecordingStatus | undefined> {
  const [settings, profile, test] = [liveSettings.peek(), activeProfile.peek(), standingTest.peek()];
  const details = { settings, vehicle: profile?.vehicle ?? '' };
  const recording = await attempt(() => api.startRecording(name ? { ...details, name } : details));
  if (recording) recordedCopies.value = { recordingId: recording.id, profile, test };
  return recording;
}

/** Starts at once. Stopping asks first, because a stray key must not end a drive. */
export function toggleRecording(): void {
  if (recordingId.value) void showDialog(<StopDialog />);
  else if (canRecord.value) void startRecording();
  else notify(source.value === 'replay' ? 'A replay cannot be recorded.' : 'Connect a device before recording.');
}

export async function stopRecording(): Promise<void> {
  closeDialogs(StopDialog);
  // Every window ends a test that is complete, and only the first finds it running.
  const stopped = await attempt(() =>
    api
      .stopRecording()
      .catch((error) => (error instanceof UserError && !recordingId.peek() ? null : Promise.reject(error))),
  );
  if (!stopped) return;
  // The state's own event may come later than this answer, and what follows may start another recording.
  const state = session.peek();
  if (state?.recording?.id === stopped.id) session.value = { ...state, recording: null };
  notify(`Saved “${stopped.name}”. It is under Recordings.`, 'good');
}

// A calibration made on the way belongs to the running recording.
effect(() => {
  const settings = liveSettings.value;
  if (settingsAreKnown.value && recordingId.peek()) void attempt(() => api.describeRecording({ settings }));
});

recordingId.subscribe(() => closeDialogs(StopDialog));

/** Its first button has the focus. */
function StopDialog(): JSX.Element {
  const stop = (
    <Button kind="danger" icon="stop" onClick={stopRecording}>
      Stop and save
    </Button>
  );
  return (
    <Dialog title="Stop recording?" actions={stop} decline="Keep recording">
      <p class="muted">Everything so far is already stored. Enter stops, and Escape keeps recording.</p>
    </Dialog>
  );
}
