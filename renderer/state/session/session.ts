import { computed, effect, signal } from '@preact/signals';
import type { SessionState } from '../../../shared/contract/session.ts';
import { onEvent } from '../../connection/connection.ts';

/** Null until the main process has answered. It changes four times a second: prefer the signals derived from it. */
export const session = signal<SessionState | null>(null);

export const source = computed(() => session.value?.source ?? 'none');
export const isSimulated = computed(() => session.value?.simulated ?? false);
export const recordingId = computed(() => session.value?.recording?.id ?? null);
export const canRecord = computed(() => source.value === 'devices' || source.value === 'demo');

onEvent('sessionState', (state) => {
  session.value = state;
});

/** In a browser nothing else keeps the laptop awake. A browser drops the lock while the page is hidden. */
export function stayAwakeWhileRecording(): void {
  const visible = signal(!document.hidden);
  document.addEventListener('visibilitychange', () => {
    visible.value = !document.hidden;
  });
  effect(() => {
    if (!recordingId.value || !visible.value) return undefined;
    // A refusal, as in a battery saver, changes nothing else.
    const lock = navigator.wakeLock?.request('screen').catch(() => null);
    return () => void lock?.then((held) => held?.release());
  });
}
