import type { JSX } from 'preact';
import type { MenuCommand } from '../../shared/contract/host.ts';
import { SPEED_UNIT_NAMES, SPEED_UNITS, type SpeedUnitName } from '../../shared/math/series/speed-units.ts';
import { bound } from '../components/binding.ts';
import { Button } from '../components/button.tsx';
import { Dialog, showDialog } from '../components/dialog.tsx';
import { Checkbox, Select } from '../components/fields.tsx';
import { type Pair, Pairs } from '../components/pairs.tsx';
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
  { key: '?', does: 'Settings and keys', run: openSettings },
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

export function openSettings(): void {
  void showDialog(<SettingsDialog />);
}

function SettingsDialog(): JSX.Element {
  const themes = { system: 'As the system', light: 'Light', dark: 'Dark' };
  const unitText = (name: SpeedUnitName): string => SPEED_UNITS[name].label;
  const keys = SHORTCUTS.map(({ key, does }): Pair => [<kbd key={key}>{key === 'Escape' ? 'Esc' : key}</kbd>, does]);
  return (
    <Dialog title="Settings and keys">
      <div class="field-row">
        <Select label="Theme" choices={themes} {...bound(themeChoice)} />
        <Select label="Speed unit" choices={SPEED_UNIT_NAMES} text={unitText} {...bound(speedUnitName)} />
      </div>
      <div class="row">
        <Checkbox label="Sound on a marker, a finished leg, a dropout or a fault" {...bound(soundIsOn)} />
        <Button kind="quiet" icon="play" disabled={!soundIsOn.value} onClick={() => playSound('leg-complete')}>
          Try it
        </Button>
      </div>
      <Pairs look="key-list" pairs={keys} />
    </Dialog>
  );
}
