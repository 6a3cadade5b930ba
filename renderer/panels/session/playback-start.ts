import type { Demo } from '../../../shared/contract/session.ts';
import { listText } from '../../../shared/output/wording/numbers.ts';
import { confirmed } from '../../components/confirmation.tsx';
import { api } from '../../connection/connection.ts';
import { navigate } from '../../state/navigation.ts';
import { session } from '../../state/session/session.ts';

/** A playback takes the place of the devices. While recording it is refused, so there is nothing to ask. */
async function startPlayback(what: 'replay' | 'demo', start: () => Promise<unknown>): Promise<void> {
  const state = session.peek();
  const paths = state?.source === 'devices' && !state.recording ? state.links.map(({ path }) => path) : [];
  const question = {
    title: 'Disconnect the devices?',
    text: `A ${what} takes their place in Live, and closes ${listText(paths)}.`,
    accept: `Disconnect and start the ${what}`,
    decline: 'Stay connected',
  };
  if (paths.length > 0 && !(await confirmed(question))) return;
  await start();
  navigate('live');
}

export function replayRecording(id: string): Promise<void> {
  return startPlayback('replay', () => api.startReplay(id));
}

export function startDemo(demo: Demo): Promise<void> {
  return startPlayback('demo', () => api.startDemo(demo));
}
