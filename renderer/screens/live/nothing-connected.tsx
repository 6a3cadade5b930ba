import type { ComponentChildren, JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { startDemo } from '../../panels/session/playback-start.ts';
import { navigate } from '../../state/navigation.ts';

export function NothingConnected({ children }: { children: ComponentChildren }): JSX.Element {
  const actions = (
    <>
      <Button kind="primary" icon="plug" onClick={() => navigate('connect')}>
        Connect devices
      </Button>
      <Button icon="play" onClick={() => startDemo({ scenario: 'town', speed: 1 })}>
        Start the demo
      </Button>
    </>
  );
  return (
    <EmptyState icon="compass" title="No device is connected" actions={actions}>
      {children}
    </EmptyState>
  );
}
