import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { HeadingSources } from './heading-sources.tsx';
import { Satellites } from './sky/satellites.tsx';

const skyIsWanted = signal(false);
const hasSeveralSources = computed(() => {
  slowFrame.value;
  return comparison.value.others.size > 0;
});

/** The satellites, which share their place with the heading sources once there are several. */
export function DevicesPanel(): JSX.Element {
  if (!hasSeveralSources.value) return <Satellites title={<h2>Satellites</h2>} />;
  const title = (
    <div class="panel-switch">
      <Button kind="quiet" pressed={!skyIsWanted.value} onClick={() => (skyIsWanted.value = false)}>
        Sources
      </Button>
      <Button kind="quiet" pressed={skyIsWanted.value} onClick={() => (skyIsWanted.value = true)}>
        Sky
      </Button>
    </div>
  );
  return skyIsWanted.value ? <Satellites title={title} /> : <HeadingSources title={title} />;
}
