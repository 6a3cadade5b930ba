import type { ComponentChildren, JSX } from 'preact';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { type Binder, binder } from '../../../components/binding.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';

/** Binds fields to the settings of the analysis. */
export function settingsOf(exploration: Exploration): Binder<AnalysisSettings> {
  return binder(exploration.settings.value, (changes) => exploration.change(changes));
}

interface SettingGroupProps {
  title: string;
  open: boolean;
  children: ComponentChildren;
}

export function SettingGroup({ title, open, children }: SettingGroupProps): JSX.Element {
  return (
    <details class="setting-group" open={open}>
      <summary>{title}</summary>
      <div class="setting-fields">{children}</div>
    </details>
  );
}
