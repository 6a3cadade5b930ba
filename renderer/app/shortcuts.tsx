import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { MenuCommand } from '../../shared/contract/host.ts';
import { SPEED_UNIT_NAMES, SPEED_UNITS } from '../../shared/math/series/speed-units.ts';
import { Button } from '../components/button.tsx';
import { Dialog } from '../components/dialog.tsx';
import { Checkbox, Select } from '../components/fields.tsx';
import { notices } from '../connection/notices.ts';
import { dropMarker, openMarkerNotes } from '../panels/session/markers.tsx';
import { toggleRecording } from '../panels/session/recording-controls.tsx';
import { nextSpeedUnit, speedUnitName } from '../preferences/speed-unit.ts';
import { themeChoice, toggleTheme } from '../preferences/theme.ts';
import { isScreenName, navigate } from '../state/navigation.ts';
import { toggleChartPause } from '../state/session/chart-window.ts';
import { soundIsOn } from '../state/session/live-settings.ts';
import { playSound } from '../state/session/sounds.ts';
import { SCREENS } from './screens.tsx';

interface Shortcut {
  key: string;
  does: string;
  run(): void;
}

const SHORTCUTS: Shortcut[] = [
  { key: 'R', does: 'Record, or stop', run: toggleRecording },
  { key: 'M', does: 'Drop a marker', run: dropMarker },
  { key: 'N', does: 'Notes on the markers', run: openMarkerNotes },
  { key: 'P', does: 'Pause the live charts', run: toggleChartPause },
  { key: '?', does: 'Settings and keys', run: () => (settingsAreOpen.value = true) },
  { key: 'T', does: 'Light or dark', run: toggleTheme },
  { key: 'U', does: 'Next speed unit', run: nextSpeedUnit },
  { key: 'Escape', does: 'Dismiss notices', run: () => (notices.value = []) },
  ...SCREENS.map(({ name, title }, i) => ({ key: String(i + 1), does: title, run: () => navigate(name) })),
];

const TAKES_TEXT = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';

export function runShortcut(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.defaultPrevented) return;
  if (document.querySelector('dialog[open]') || (event.target as Element).matches(TAKES_TEXT)) return;
  const shortcut = SHORTCUTS.find(({ key }) => key.toLowerCase() === event.key.toLowerCase());
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run();
}

export function runMenuCommand(command: MenuCommand): void {
  if (isScreenName(command)) navigate(command);
  else if (command === 'record') toggleRecording();
  else if (command === 'marker') void dropMarker();
  else if (command === 'theme') toggleTheme();
}

export const settingsAreOpen = signal(false);

const THEMES = [
  { value: 'system', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

export function SettingsDialog(): JSX.Element {
  const close = (): void => {
    settingsAreOpen.value = false;
  };
  return (
    <Dialog title="Settings and keys" onClose={close} actions={<Button onClick={close}>Close</Button>}>
      <div class="field-row">
        <Select
          label="Theme"
          value={themeChoice.value}
          choices={THEMES}
          onChange={(value) => (themeChoice.value = value)}
        />
        <Select
          label="Speed unit"
          value={speedUnitName.value}
          choices={SPEED_UNIT_NAMES.map((value) => ({ value, label: SPEED_UNITS[value].label }))}
          onChange={(value) => (speedUnitName.value = value)}
        />
      </div>
      <div class="row">
        <Checkbox
          label="Sound on a marker, a finished leg, a dropout or a fault"
          checked={soundIsOn.value}
          onChange={(checked) => (soundIsOn.value = checked)}
        />
        <Button kind="quiet" icon="play" disabled={!soundIsOn.value} onClick={() => playSound('leg-complete')}>
          Try it
        </Button>
      </div>
      <dl class="key-list">
        {SHORTCUTS.map(({ key, does }) => (
          <div key={key}>
            <dt>
              <kbd>{key === 'Escape' ? 'Esc' : key}</kbd>
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
