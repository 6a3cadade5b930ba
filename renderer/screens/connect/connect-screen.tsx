import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { DemoCard } from '../../panels/session/demo-card.tsx';
import { navigate } from '../../state/navigation.ts';
import { session, source } from '../../state/session/session.ts';
import { LinkCard } from './link-card.tsx';
import { PortList } from './port-list.tsx';
import './connect.css';

function Links(): JSX.Element {
  const links = session.value?.links ?? [];
  if (links.length === 0) {
    return (
      <div class="card connect-nothing">
        <EmptyState icon="plug" title="Nothing is connected yet">
          Plug in the GNSS receiver and one compass or several, and connect each port, or choose a network source. The
          baud rate, the protocol and which is which are detected. Nothing is written unless you ask for it, but an
          autopilot is asked for its data.
        </EmptyState>
      </div>
    );
  }
  const gives = (role: string): boolean =>
    links.some((link) => link.health === 'ok' && (link.role === role || link.role === 'both'));
  return (
    <div class="stack">
      {gives('gnss') && gives('compass') && (
        <Callout tone="good" actions={<Button onClick={() => navigate('live')}>Go to Live</Button>}>
          The receiver has a fix and the compass is sending.
        </Callout>
      )}
      {links.map((link) => (
        <LinkCard key={link.settings.port} link={link} adjustable={source.value === 'devices'} />
      ))}
    </div>
  );
}

export function ConnectScreen(): JSX.Element {
  return (
    <div class="page tall">
      <h1>Connect</h1>
      <div class="connect">
        <div class="stack">
          <PortList />
          <DemoCard />
        </div>
        <Links />
      </div>
    </div>
  );
}
