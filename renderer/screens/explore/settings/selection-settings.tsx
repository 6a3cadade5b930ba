import type { JSX } from 'preact';
import { partsOf } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { Checkbox, NumberField } from '../../../components/fields.tsx';
import { FixSelect } from '../../../components/setting-selects.tsx';
import { BandEdgesField, SpeedField } from '../../../components/speed-fields.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import { MARKS, timeText } from '../timeline/marked-spans.ts';
import { SettingGroup, settingsOf } from './setting-fields.tsx';

export function SelectionSettings({ exploration, drive }: Explored): JSX.Element {
  const { spans } = exploration.settings.value;
  const setting = settingsOf(exploration);
  const selection = partsOf(setting('selection'));
  const off = { unset: null, placeholder: 'off', min: 0.01, max: 1000 } as const;
  return (
    <SettingGroup title="Selection" open>
      <SpeedField label="Least speed" {...setting('minSpeedMps')} />
      <BandEdgesField {...setting('bandEdgesMps')} />
      {(drive.compass || exploration.reference.current.value) && (
        <>
          <NumberField label="Fastest turn" unit="°/s" {...off} {...selection('maxTurnRateDegps')} />
          <FixSelect {...selection('minFixQuality')} />
        </>
      )}
      {drive.compass && (
        <>
          <NumberField label="Field error" unit="%" {...off} {...selection('maxFieldErrorPercent')} />
          <Checkbox label="Leave out reversing" {...selection('excludeReversing')} />
          <Checkbox label="Leave out disturbances" {...selection('excludeDisturbed')} />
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
