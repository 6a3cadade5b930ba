import type { JSX } from 'preact';
import { analysisSettings, LARGEST_POSITION_LIMIT_M } from '../../../../shared/analysis/types/settings.ts';
import { settingsOfTest } from '../../../../shared/analysis/types/test-definition.ts';
import type { DriveChoices } from '../../../../shared/model/drive-choices.ts';
import { Button } from '../../../components/button.tsx';
import { OptionalNumber, Select } from '../../../components/fields.tsx';
import { SpeedField } from '../../../components/speed-fields.tsx';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { testNamed, tests } from '../../../state/session/tests.ts';
import { CalibrationSettings } from './calibration-settings.tsx';
import { SelectionSettings } from './selection-settings.tsx';
import { SettingGroup } from './setting-fields.tsx';
import { DecodingSettings, MethodSettings } from './source-settings.tsx';
import './settings.css';

export function SettingsPanel(props: {
  exploration: Exploration;
  drive: DriveFacts;
  choices: DriveChoices;
}): JSX.Element {
  const { exploration } = props;
  const compared = props.drive.compass !== null;
  return (
    <aside class="explore-settings" aria-label="Settings of the analysis">
      <MethodSettings {...props} />
      {compared && <CalibrationSettings {...props} />}
      <SelectionSettings {...props} />
      <LimitSettings exploration={exploration} compared={compared} />
      <DecodingSettings {...props} />
      <div class="setting-fields">
        <Button
          kind="quiet"
          onClick={() => exploration.change({ ...analysisSettings(), spans: exploration.settings.value.spans })}
        >
          Back to the defaults
        </Button>
      </div>
    </aside>
  );
}

function LimitSettings({ exploration, compared }: { exploration: Exploration; compared: boolean }): JSX.Element {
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
        labelAt="inline"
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
          labelAt="inline"
          label="From a speed of"
          valueMps={limits.fromSpeedMps}
          onChange={(fromSpeedMps) => change({ fromSpeedMps })}
        />
      )}
    </SettingGroup>
  );
}
