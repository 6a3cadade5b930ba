import type { JSX } from 'preact';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { Button } from '../../../components/button.tsx';
import { Checkbox, OptionalNumber, Select } from '../../../components/fields.tsx';
import { BandEdgesField, SpeedField } from '../../../components/speed-fields.tsx';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { MARKS, timeText } from '../timeline/marked-spans.ts';
import { SettingGroup } from './setting-fields.tsx';

const FIX_CHOICES = [
  { value: FIX_QUALITY.none, label: 'Any' },
  { value: FIX_QUALITY.single, label: 'Single' },
  { value: FIX_QUALITY.differential, label: 'Differential' },
  { value: FIX_QUALITY.rtkFloat, label: 'RTK float' },
  { value: FIX_QUALITY.rtkFixed, label: 'RTK fixed' },
];

export function SelectionSettings({
  exploration,
  drive,
}: {
  exploration: Exploration;
  drive: DriveFacts;
}): JSX.Element {
  const { minSpeedMps, bandEdgesMps, selection, spans } = exploration.settings.value;
  const select = (changes: Partial<typeof selection>): void =>
    exploration.change({ selection: { ...selection, ...changes } });
  const off = { unset: null, placeholder: 'off', min: 0.01, max: 1000 } as const;
  return (
    <SettingGroup title="Selection" open>
      <SpeedField
        labelAt="inline"
        label="Least speed"
        valueMps={minSpeedMps}
        onChange={(value) => exploration.change({ minSpeedMps: value })}
      />
      <BandEdgesField
        labelAt="inline"
        edgesMps={bandEdgesMps}
        onChange={(edges) => exploration.change({ bandEdgesMps: edges })}
      />
      {(drive.compass || exploration.reference.current.value) && (
        <>
          <OptionalNumber
            labelAt="inline"
            {...off}
            label="Fastest turn"
            unit="°/s"
            value={selection.maxTurnRateDegps}
            onChange={(maxTurnRateDegps) => select({ maxTurnRateDegps })}
          />
          <Select<number>
            label="Least fix"
            labelAt="inline"
            value={selection.minFixQuality ?? FIX_QUALITY.none}
            choices={FIX_CHOICES}
            onChange={(quality) => select({ minFixQuality: quality || null })}
          />
        </>
      )}
      {drive.compass && (
        <>
          <OptionalNumber
            labelAt="inline"
            {...off}
            label="Field error"
            unit="%"
            value={selection.maxFieldErrorPercent}
            onChange={(maxFieldErrorPercent) => select({ maxFieldErrorPercent })}
          />
          <Checkbox
            label="Leave out reversing"
            checked={selection.excludeReversing}
            onChange={(excludeReversing) => select({ excludeReversing })}
          />
          <Checkbox
            label="Leave out disturbances"
            checked={selection.excludeDisturbed}
            onChange={(excludeDisturbed) => select({ excludeDisturbed })}
          />
        </>
      )}
      {spans.map((span) => {
        const times = `${timeText(span.startS, drive)}–${timeText(span.endS, drive)}`;
        return (
          <div key={span.startS} class="marked-span small">
            <strong>{MARKS[span.mark].label}</strong>
            <span class="numeric push-right">{times}</span>
            <Button
              kind="quiet"
              icon="close"
              label={`Remove the mark at ${times}`}
              onClick={() => exploration.change({ spans: spans.filter((other) => other !== span) })}
            />
          </div>
        );
      })}
    </SettingGroup>
  );
}
