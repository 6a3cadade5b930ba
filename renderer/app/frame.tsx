import type { ComponentType, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { Button } from '../components/button.tsx';
import { ConfirmationDialog } from '../components/confirmation.tsx';
import { EmptyState } from '../components/empty-state.tsx';
import { Icon } from '../components/icon.tsx';
import { messageOf } from '../connection/notices.ts';
import { MarkerNotesDialog } from '../panels/session/markers.tsx';
import { StopRecordingDialog } from '../panels/session/recording-controls.tsx';
import { currentScreen } from '../state/navigation.ts';
import { Banners } from './banners.tsx';
import { NoticeList } from './notice-list.tsx';
import { SCREENS } from './screens.tsx';
import { SettingsDialog, settingsAreOpen } from './settings-dialog.tsx';
import { SHORTCUTS } from './shortcuts.ts';
import { StatusBar } from './status-bar.tsx';
import './frame.css';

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
      <button type="button" class="rail-item" aria-keyshortcuts="?" onClick={() => (settingsAreOpen.value = true)}>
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
      <StopRecordingDialog />
      <MarkerNotesDialog />
      <ConfirmationDialog />
      {settingsAreOpen.value && <SettingsDialog shortcuts={SHORTCUTS} />}
    </div>
  );
}
