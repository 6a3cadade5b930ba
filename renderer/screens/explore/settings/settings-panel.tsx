import type { JSX } from 'preact';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import type { DriveChoices } from '../../../../shared/model/drive-choices.ts';
import { Button } from '../../../components/button.tsx';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { CalibrationSettings } from './calibration-settings.tsx';
import { LimitSettings } from './limit-settings.tsx';
import { SelectionSettings } from './selection-settings.tsx';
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
