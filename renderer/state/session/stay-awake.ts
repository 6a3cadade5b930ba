import { effect, signal } from '@preact/signals';
import { recordingId } from './session.ts';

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
