import type { JSX } from 'preact';
import { Button } from '../components/button.tsx';
import { Callout } from '../components/callout.tsx';
import { api, connectionState } from '../connection/connection.ts';
import { attempt } from '../connection/notices.ts';
import { session } from '../state/session/session.ts';

/** What concerns the safety of a drive is shown above every screen. */
export function Banners(): JSX.Element {
  const disk = session.value?.recording?.disk;
  return (
    <section class="banners" aria-label="Warnings">
      {connectionState.value === 'lost' && (
        <Callout tone="error">
          <strong>The window has lost its link to the logger</strong>, so what it shows is old. A recording goes on
          while the logger runs. Trying again…
        </Callout>
      )}
      {disk?.message && <Callout tone={disk.state === 'failing' ? 'error' : 'warning'}>{disk.message}</Callout>}
      {session.value?.notices.map(({ id, kind, message }) => (
        <Callout
          key={id}
          tone={kind === 'recovered' ? 'info' : 'warning'}
          actions={
            <Button kind="quiet" icon="close" label="Dismiss" onClick={() => attempt(() => api.dismissNotice(id))} />
          }
        >
          {message}
        </Callout>
      ))}
    </section>
  );
}
