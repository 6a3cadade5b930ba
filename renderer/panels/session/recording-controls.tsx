import { computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { AnalysisSettings } from '../../../shared/comparison/terms/settings.ts';
import type { RecordingStatus } from '../../../shared/contract/session.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { liveSettings } from '../../state/session/live-settings.ts';
import { canRecord, recordingId, source } from '../../state/session/session.ts';

/** What a guided test wants its recording analysed with, in place of the live settings. */
export const settingsOfTest = signal<Partial<AnalysisSettings>>({});
const keptSettingsJson = computed(() => JSON.stringify({ ...liveSettings.value, ...settingsOfTest.value }));

const askingToStop = signal(false);

export function startRecording(name?: string): Promise<RecordingStatus | undefined> {
  const settings = liveSettings.peek();
  const details = { settings, vehicle: settings.profile?.vehicle ?? '' };
  return attempt(() => api.startRecording(name ? { ...details, name } : details));
}

/** Starts at once. Stopping asks first, because a stray key must not end a drive. */
export function toggleRecording(): void {
  if (recordingId.value) askingToStop.value = true;
  else if (canRecord.value) void startRecording();
  else notify(source.value === 'replay' ? 'A replay cannot be recorded.' : 'Connect a device before recording.');
}

export async function stopRecording(): Promise<void> {
  askingToStop.value = false;
  const stopped = await attempt(() => api.stopRecording());
  if (stopped) notify(`Saved “${stopped.name}”. It is under Recordings.`, 'good');
}

// A calibration made on the way belongs to the running recording.
effect(() => {
  const settings = JSON.parse(keptSettingsJson.value);
  if (recordingId.peek()) void attempt(() => api.describeRecording({ settings }));
});

recordingId.subscribe(() => {
  askingToStop.value = false;
});

function StopDialog(): JSX.Element {
  const close = (): void => {
    askingToStop.value = false;
  };
  const actions = (
    <>
      <Button kind="danger" icon="stop" submit>
        Stop and save
      </Button>
      <Button onClick={close}>Keep recording</Button>
    </>
  );
  return (
    <Dialog title="Stop recording?" onClose={close} onSubmit={stopRecording} actions={actions}>
      <p class="muted">Everything so far is already stored. Enter stops, and Escape keeps recording.</p>
    </Dialog>
  );
}

export function StopRecordingDialog(): JSX.Element | null {
  return askingToStop.value ? <StopDialog /> : null;
}
