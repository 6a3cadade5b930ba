import type { JSX } from 'preact';
import {
  type AnalysisSettings,
  analysisSettings,
  LARGEST_POSITION_LIMIT_M,
} from '../../../../shared/analysis/types/settings.ts';
import { settingsOfTest } from '../../../../shared/analysis/types/test-definition.ts';
import { partsOf } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { NumberField, Select } from '../../../components/fields.tsx';
import { SpeedField } from '../../../components/speed-fields.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { testNamed, testNames } from '../../../state/session/tests.ts';
import { CalibrationSettings } from './calibration-settings.tsx';
import { SelectionSettings } from './selection-settings.tsx';
import { SettingGroup } from './setting-fields.tsx';
import { DecodingSettings, MethodSettings } from './source-settings.tsx';
import './settings.css';

export function SettingsPanel(props: Explored): JSX.Element {
  const { exploration } = props;
  const compared = props.drive.compass !== null;
  const reset = (): void => exploration.change({ ...analysisSettings(), spans: exploration.settings.value.spans });
  return (
    <aside class="explore-settings" aria-label="Settings of the analysis">
      <MethodSettings {...props} />
      {compared && <CalibrationSettings {...props} />}
      <SelectionSettings {...props} />
      <LimitSettings exploration={exploration} compared={compared} />
      <DecodingSettings {...props} />
      <div class="setting-fields">
        <Button kind="quiet" onClick={reset}>
          Back to the defaults
        </Button>
      </div>
    </aside>
  );
}

type LimitName = Exclude<keyof AnalysisSettings['limits'], 'fromSpeedMps'>;

function LimitSettings({ exploration, compared }: { exploration: Exploration; compared: boolean }): JSX.Element {
  const { limits, test } = exploration.settings.value;
  const referenced = exploration.reference.current.value !== null;
  const applyTest = (name: string | null): void => {
    const definition = testNamed(name);
    exploration.change(definition ? settingsOfTest(definition) : { test: null, plan: null });
  };
  const field = partsOf({ value: limits, onChange: (changed) => exploration.change({ limits: changed, test: null }) });
  const limit = (name: LimitName, label: string, shown: boolean, unit = '°', max = 180): JSX.Element | false =>
    (shown || limits[name] !== null) && <NumberField {...{ label, unit, max }} min={0} unset={null} {...field(name)} />;
  return (
    <SettingGroup title="Limits for a pass" open={referenced && !compared}>
      <Select label="Test" none="None" choices={testNames(test)} value={test} onChange={applyTest} />
      {limit('maxRmsDeg', 'Largest RMS', compared)}
      {limit('maxBiasDeg', 'Largest bias', compared)}
      {limit('maxSigmaMagDeg', 'Largest σ at rest', compared)}
      {limit('maxSigmaGnssDeg', 'Largest σ GNSS', compared)}
      {limit('maxAzimuthRmsDeg', 'Azimuth RMS', referenced)}
      {limit('maxSpeedRmsMps', 'Speed RMS', referenced, 'm/s', 1000)}
      {limit('maxPositionRmsM', 'Position RMS', referenced, 'm', LARGEST_POSITION_LIMIT_M)}
      {(limits.maxSigmaGnssDeg !== null || referenced) && (
        <SpeedField label="From a speed of" {...field('fromSpeedMps')} />
      )}
    </SettingGroup>
  );
}
