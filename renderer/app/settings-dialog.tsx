import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { SPEED_UNIT_NAMES, SPEED_UNITS } from '../../shared/math/series/speed-units.ts';
import { Button } from '../components/button.tsx';
import { Dialog } from '../components/dialog.tsx';
import { Checkbox, Select } from '../components/fields.tsx';
import { speedUnitName } from '../preferences/speed-unit.ts';
import { themeChoice } from '../preferences/theme.ts';
import { soundIsOn } from '../state/session/live-settings.ts';
import { playSound } from '../state/session/sounds.ts';

export const settingsAreOpen = signal(false);

const THEMES = [
  { value: 'system', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

export function SettingsDialog({ shortcuts }: { shortcuts: { key: string; does: string }[] }): JSX.Element {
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
        {shortcuts.map(({ key, does }) => (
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
