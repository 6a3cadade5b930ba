import type { ComponentType, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { Button } from '../components/button.tsx';
import { Callout } from '../components/callout.tsx';
import { ShownDialogs } from '../components/dialog.tsx';
import { EmptyState } from '../components/empty-state.tsx';
import { Icon } from '../components/icon.tsx';
import { api, connectionState } from '../connection/connection.ts';
import { dismiss, messageOf, type Notice, notices } from '../connection/notices.ts';
import { currentScreen } from '../state/navigation.ts';
import { session } from '../state/session/session.ts';
import { SCREENS } from './screens.tsx';
import { openSettings } from './shortcuts.tsx';
import { StatusBar } from './status-bar.tsx';
import './frame.css';

/** What concerns the safety of a drive is shown above every screen. */
function Banners(): JSX.Element {
  const disk = session.value?.recording?.disk;
  return (
    <section class="banners" aria-label="Warnings">
      {connectionState.value === 'lost' && (
        <Callout tone="error">
          <strong>The window has lost its link to the logger</strong>, so what it shows is old. A recording goes on
          while the logger runs. Trying again…
        </Callout>
      )}
      <Callout tone={disk?.state === 'failing' ? 'error' : 'warning'}>{disk?.message}</Callout>
      {session.value?.notices.map(({ id, kind, message }) => (
        <Callout
          key={id}
          tone={kind === 'recovered' ? 'info' : 'warning'}
          actions={<Button kind="quiet" icon="close" label="Dismiss" onClick={() => api.dismissNotice(id)} />}
        >
          {message}
        </Callout>
      ))}
    </section>
  );
}

function NoticeButtons({ notice }: { notice: Notice }): JSX.Element {
  const { action } = notice;
  function act(): unknown {
    dismiss(notice);
    return action?.run();
  }
  return (
    <>
      {action && <Button onClick={act}>{action.label}</Button>}
      <Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
    </>
  );
}

function NoticeList(): JSX.Element {
  return (
    <section class="notices" aria-label="Notices" aria-live="polite">
      {notices.value.map((notice) => (
        <Callout key={notice.text} tone={notice.tone} actions={<NoticeButtons notice={notice} />}>
          {notice.text}
        </Callout>
      ))}
    </section>
  );
}

function Rail(): JSX.Element {
  return (
    <nav class="rail" aria-label="Screens">
      {SCREENS.map(({ name, title, icon }, i) => (
        <a
          key={name}
          class="rail-item"
          href={`#${name}`}
          title={`${title} (${i + 1})`}
          aria-current={name === currentScreen.value ? 'page' : undefined}
          aria-keyshortcuts={String(i + 1)}
        >
          <Icon name={icon} />
          {title}
        </a>
      ))}
      <button type="button" class="rail-item" aria-keyshortcuts="?" onClick={openSettings}>
        <Icon name="settings" />
        Settings
      </button>
    </nav>
  );
}

/** A fault in one screen must leave the status bar, and with it the recording, under the user's control. */
function Guarded({ View }: { View: ComponentType }): JSX.Element {
  const [error, retry] = useErrorBoundary((caught) => console.error(caught));
  if (!error) return <View />;
  return (
    <EmptyState icon="error" title="This screen met a fault" actions={<Button onClick={retry}>Try again</Button>}>
      A running recording is not affected. {messageOf(error)}
    </EmptyState>
  );
}

export function Frame(): JSX.Element {
  const screen = SCREENS.find(({ name }) => name === currentScreen.value);
  return (
    <div class="frame">
      <Rail />
      <StatusBar />
      <Banners />
      <main key={screen?.name} class="screen">
        {screen && <Guarded View={screen.View} />}
      </main>
      <NoticeList />
      <ShownDialogs />
    </div>
  );
}
