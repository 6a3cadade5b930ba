import type { MenuCommand } from '../../shared/contract/host.ts';
import { notices } from '../connection/notices.ts';
import { dropMarker, openMarkerNotes } from '../panels/session/markers.tsx';
import { toggleRecording } from '../panels/session/recording-controls.tsx';
import { nextSpeedUnit } from '../preferences/speed-unit.ts';
import { toggleTheme } from '../preferences/theme.ts';
import { isScreenName, navigate } from '../state/navigation.ts';
import { toggleChartPause } from '../state/session/chart-window.ts';
import { SCREENS } from './screens.tsx';
import { settingsAreOpen } from './settings-dialog.tsx';

interface Shortcut {
  key: string;
  does: string;
  run(): void;
}

export const SHORTCUTS: Shortcut[] = [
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
