import type { JSX } from 'preact';
import { settingsOfTest } from '../../../../shared/analysis/types/test-definition.ts';
import { Select } from '../../../components/fields.tsx';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { testNamed, tests } from '../../../state/session/tests.ts';
import { OptionalNumber, SettingGroup, SpeedField } from './setting-fields.tsx';

export function LimitSettings({ exploration }: { exploration: Exploration }): JSX.Element {
  const { limits, test } = exploration.settings.value;
  const names = new Set([...tests.value.map(({ name }) => name), ...(test === null ? [] : [test])]);
  const applyTest = (name: string): void => {
    const definition = testNamed(name);
    exploration.change(definition ? settingsOfTest(definition) : { test: null, plan: null });
  };
  const change = (changes: Partial<typeof limits>): void =>
    exploration.change({ limits: { ...limits, ...changes }, test: null });
  const limit = (name: Exclude<keyof typeof limits, 'fromSpeedMps'>, label: string): JSX.Element => (
    <OptionalNumber
      label={label}
      unit="°"
      min={0}
      max={180}
      unset={null}
      placeholder="none"
      value={limits[name]}
      onChange={(value) => change({ [name]: value })}
    />
  );
  return (
    <SettingGroup title="Limits for a pass">
      <Select
        label="Test"
        labelAt="inline"
        value={test ?? ''}
        choices={[{ value: '', label: 'None' }, ...[...names].map((value) => ({ value, label: value }))]}
        onChange={applyTest}
      />
      {limit('maxRmsDeg', 'Largest RMS')}
      {limit('maxBiasDeg', 'Largest bias')}
      {limit('maxSigmaMagDeg', 'Largest σ at rest')}
      {limit('maxSigmaGnssDeg', 'Largest σ GNSS')}
      {limits.maxSigmaGnssDeg !== null && (
        <SpeedField
          label="in bands from"
          valueMps={limits.fromSpeedMps}
          onChange={(fromSpeedMps) => change({ fromSpeedMps })}
        />
      )}
    </SettingGroup>
  );
}
