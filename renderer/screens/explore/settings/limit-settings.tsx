import type { JSX } from 'preact';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { OptionalNumber, SettingGroup, SpeedField } from './setting-fields.tsx';

export function LimitSettings({ exploration }: { exploration: Exploration }): JSX.Element {
  const { limits } = exploration.settings.value;
  const change = (changes: Partial<typeof limits>): void => exploration.change({ limits: { ...limits, ...changes } });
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
