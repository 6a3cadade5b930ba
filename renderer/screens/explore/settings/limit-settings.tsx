import type { JSX } from 'preact';
import { LARGEST_POSITION_LIMIT_M } from '../../../../shared/analysis/types/settings.ts';
import { settingsOfTest } from '../../../../shared/analysis/types/test-definition.ts';
import { Select } from '../../../components/fields.tsx';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { testNamed, tests } from '../../../state/session/tests.ts';
import { OptionalNumber, SettingGroup, SpeedField } from './setting-fields.tsx';

export function LimitSettings({ exploration, compared }: { exploration: Exploration; compared: boolean }): JSX.Element {
  const { limits, test } = exploration.settings.value;
  const referenced = exploration.reference.current.value !== null;
  const names = new Set([...tests.value.map(({ name }) => name), ...(test === null ? [] : [test])]);
  const applyTest = (name: string): void => {
    const definition = testNamed(name);
    exploration.change(definition ? settingsOfTest(definition) : { test: null, plan: null });
  };
  const change = (changes: Partial<typeof limits>): void =>
    exploration.change({ limits: { ...limits, ...changes }, test: null });
  const limit = (
    name: Exclude<keyof typeof limits, 'fromSpeedMps'>,
    label: string,
    shown: boolean,
    unit = '°',
    max = 180,
  ): JSX.Element | false =>
    (shown || limits[name] !== null) && (
      <OptionalNumber
        {...{ label, unit, max }}
        min={0}
        unset={null}
        placeholder="none"
        value={limits[name]}
        onChange={(value) => change({ [name]: value })}
      />
    );
  return (
    <SettingGroup title="Limits for a pass" open={referenced && !compared}>
      <Select
        label="Test"
        labelAt="inline"
        value={test ?? ''}
        choices={[{ value: '', label: 'None' }, ...[...names].map((value) => ({ value, label: value }))]}
        onChange={applyTest}
      />
      {limit('maxRmsDeg', 'Largest RMS', compared)}
      {limit('maxBiasDeg', 'Largest bias', compared)}
      {limit('maxSigmaMagDeg', 'Largest σ at rest', compared)}
      {limit('maxSigmaGnssDeg', 'Largest σ GNSS', compared)}
      {limit('maxAzimuthRmsDeg', 'Azimuth RMS', referenced)}
      {limit('maxSpeedRmsMps', 'Speed RMS', referenced, 'm/s', 1000)}
      {limit('maxPositionRmsM', 'Position RMS', referenced, 'm', LARGEST_POSITION_LIMIT_M)}
      {(limits.maxSigmaGnssDeg !== null || referenced) && (
        <SpeedField
          label="From a speed of"
          valueMps={limits.fromSpeedMps}
          onChange={(fromSpeedMps) => change({ fromSpeedMps })}
        />
      )}
    </SettingGroup>
  );
}
