import { effect, untracked } from '@preact/signals';
import { isNamed } from '../../../shared/drive/sources/devices.ts';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { comparison, slowFrame } from './live-feed.ts';
import { recordingId, session } from './session.ts';
import { runningTest } from './tests.ts';

/** Undefined leaves the choice to the decoder. A running recording keeps it. */
export function chooseCompass(name: string | undefined): Promise<unknown> {
  const { compass: _, ...others } = session.peek()?.liveOptions ?? {};
  return attempt(() => api.setLiveOptions(name === undefined ? others : { ...others, compass: name }));
}

/** The chosen compass while it is disconnected, and Live shows another in its place. */
export function missingCompass(): string | undefined {
  const wanted = session.peek()?.liveOptions.compass;
  return wanted !== undefined && !isNamed(comparison.peek().chosen.name, wanted) ? wanted : undefined;
}

/** Or a dropout would hand Live, and with it the result, to another compass. */
export function keepCompassWhileRecording(): void {
  effect(() => {
    slowFrame.value;
    untracked(() => {
      const { chosen, others } = comparison.value;
      const isOpen = recordingId.value && chosen.name && session.value?.liveOptions.compass === undefined;
      if (isOpen && (others.size > 0 || runningTest.value)) void chooseCompass(chosen.name);
    });
  });
}
