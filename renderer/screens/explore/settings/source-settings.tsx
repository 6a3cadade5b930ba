import type { JSX } from 'preact';
import { type AntennaOffset, LONGEST_OFFSET_M } from '../../../../shared/analysis/types/settings.ts';
import { GNSS_SYSTEMS } from '../../../../shared/gnss/observation.ts';
import type { DriveChoices } from '../../../../shared/model/drive-choices.ts';
import { METHODS } from '../../../../shared/model/track.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { withoutFlags } from '../../../../shared/text/without-flags.ts';
import { AxesSelect } from '../../../components/axes-select.tsx';
import { Button } from '../../../components/button.tsx';
import { Checkbox, OptionalNumber, Select } from '../../../components/fields.tsx';
import { PlatformSelect } from '../../../components/platform-select.tsx';
import { attempt, notify } from '../../../connection/notices.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { SettingGroup } from './setting-fields.tsx';

const SYSTEM_LABELS = { G: 'GPS', E: 'Galileo', C: 'BeiDou', R: 'GLONASS', J: 'QZSS' };
const HEADING_CHOICES = [
  { value: 'auto', label: 'Automatic' },
  { value: 'device', label: 'Device’s own' },
  { value: 'field', label: 'From the field' },
] as const;
const REFERENCE_CHOICES = [
  { value: 'best', label: 'As it states' },
  { value: 'position', label: 'From positions' },
] as const;
const ROLLOVER_CHOICES = ['As given', '+1024 weeks', '+2048 weeks'].map((label, value) => ({ value, label }));
const LARGEST_OFFSET_S = 1e10;

interface SourceProps {
  exploration: Exploration;
  drive: DriveFacts;
  choices: DriveChoices;
}

export function MethodSettings({ exploration, drive }: SourceProps): JSX.Element {
  const { method, platform, heading, axes, referenceHeading } = exploration.settings.value;
  const usesField = (exploration.examination.value?.analysis?.heading.source ?? heading) === 'field';
  // One that the drive lacks can still be chosen: the answer then says what is missing.
  const methods = METHODS.map((value) => ({
    value,
    label: METHOD_LABELS[value] + (drive.methods.includes(value) ? '' : ' (no data)'),
  }));
  const device = (role: 'receiver' | 'compass', label: string, names: string[]): JSX.Element | false =>
    names.length > 1 && (
      <Select
        label={label}
        labelAt="inline"
        value={drive[role] ?? ''}
        choices={names.map((value) => ({ value, label: value }))}
        onChange={(name) => exploration.choose({ [role]: name })}
      />
    );
  return (
    <SettingGroup title="Sources" open>
      {drive.compass && (
        <PlatformSelect
          labelAt="inline"
          value={platform}
          onChange={(value) => exploration.change({ platform: value })}
        />
      )}
      {device('receiver', 'Receiver', drive.sources.receivers)}
      <Select
        label="Method"
        labelAt="inline"
        value={method}
        choices={methods}
        onChange={(value) => exploration.change({ method: value })}
      />
      {device('compass', 'Compass', drive.sources.compasses)}
      {drive.compass && (
        <Select
          label="Heading"
          labelAt="inline"
          value={heading}
          choices={HEADING_CHOICES}
          onChange={(value) => exploration.change({ heading: value })}
        />
      )}
      {usesField && <AxesSelect value={axes} onChange={(value) => exploration.change({ axes: value })} />}
      {drive.trueHeadings.length > 0 && (
        <Select
          label="Judged by"
          labelAt="inline"
          value={referenceHeading === 'auto' ? drive.trueHeadings[0] : (referenceHeading ?? '')}
          choices={[
            {
              value: '',
              label: drive.platform === 'multirotor' || drive.platform === 'plane' ? 'Automatic' : 'GNSS azimuth',
            },
            ...drive.trueHeadings.map((value) => ({ value, label: value })),
          ]}
          onChange={(name) => exploration.change({ referenceHeading: name || null })}
        />
      )}
      {drive.methods.length > 0 && <ReferenceSettings exploration={exploration} compared={drive.compass !== null} />}
    </SettingGroup>
  );
}

function ReferenceSettings({ exploration, compared }: { exploration: Exploration; compared: boolean }): JSX.Element {
  const { reference, tab } = exploration;
  const current = reference.current.value;
  const choose = async (): Promise<void> => {
    await reference.choose();
    if (compared && reference.current.value) tab.value = 'reference';
  };
  if (!current) return <Button onClick={choose}>Reference trajectory…</Button>;
  const { method, ...file } = current.choice;
  const { antennaOffset } = exploration.settings.value;
  const offset = (side: keyof AntennaOffset, label: string): JSX.Element => (
    <OptionalNumber
      labelAt="inline"
      {...{ label, unit: 'm', min: -LONGEST_OFFSET_M, max: LONGEST_OFFSET_M, placeholder: 'auto' }}
      unset="auto"
      value={antennaOffset === 'auto' ? 'auto' : antennaOffset[side]}
      onChange={(m) =>
        exploration.change({
          antennaOffset:
            m === 'auto'
              ? m
              : { ...(antennaOffset === 'auto' ? { forwardM: 0, rightM: 0 } : antennaOffset), [side]: m },
        })
      }
    />
  );
  return (
    <>
      <div class="marked-span small">
        <span class="user-text">Reference: {current.name}</span>
        <span class="push-right" />
        {current.isTable && (
          <Button
            kind="quiet"
            icon="settings"
            label="Columns of the reference"
            onClick={() => (reference.reviewed.value = file)}
          />
        )}
        <Button kind="quiet" icon="close" label="Use no reference" onClick={() => attempt(() => reference.clear())} />
      </div>
      <Select
        label="Its velocity"
        labelAt="inline"
        value={method}
        choices={REFERENCE_CHOICES}
        onChange={(chosen) => attempt(() => reference.use({ ...file, method: chosen }))}
      />
      {offset('forwardM', 'Antenna ahead')}
      {offset('rightM', 'Antenna right')}
    </>
  );
}

export function DecodingSettings({ exploration, drive, choices }: SourceProps): JSX.Element {
  const systems = choices.systems ?? [...GNSS_SYSTEMS];
  async function estimateOffset(): Promise<void> {
    const estimate = await exploration.opened.value?.analyst.run('estimateOffset', exploration.settings.value);
    if (!estimate?.found) return notify(withoutFlags(estimate?.reason ?? ''), 'warning');
    const compassOffsetS = Number(((choices.compassOffsetS ?? 0) + estimate.offsetS).toFixed(3));
    notify(`From the turns, the compass’s times need ${compassOffsetS} ± ${estimate.sigmaS.toPrecision(2)} s.`, 'good');
    return exploration.choose({ compassOffsetS });
  }
  return (
    <SettingGroup title="Clocks and decoding" open={drive.alignment === 'none' && drive.compass !== null}>
      <OptionalNumber
        labelAt="inline"
        label="Compass offset"
        unit="s"
        min={-LARGEST_OFFSET_S}
        max={LARGEST_OFFSET_S}
        unset={null}
        placeholder="0"
        value={choices.compassOffsetS ?? null}
        onChange={(offsetS) => exploration.choose({ compassOffsetS: offsetS ?? undefined })}
      />
      <Button disabled={drive.compass === null || drive.methods.length === 0} onClick={() => attempt(estimateOffset)}>
        Estimate the offset from turns
      </Button>
      <Select
        label="GNSS date"
        labelAt="inline"
        value={choices.weekRollovers ?? 0}
        choices={ROLLOVER_CHOICES}
        onChange={(weekRollovers) => exploration.choose({ weekRollovers })}
      />
      {(drive.methods.includes('doppler') || drive.methods.includes('carrier') || choices.systems) && (
        <div class="row">
          {GNSS_SYSTEMS.map((system) => (
            <Checkbox
              key={system}
              label={SYSTEM_LABELS[system]}
              checked={systems.includes(system)}
              disabled={systems.length === 1 && systems[0] === system}
              onChange={(on) =>
                exploration.choose({
                  systems: GNSS_SYSTEMS.filter((other) => (other === system ? on : systems.includes(other))),
                })
              }
            />
          ))}
        </div>
      )}
    </SettingGroup>
  );
}
