import type { JSX } from 'preact';
import { type AntennaOffset, LONGEST_OFFSET_M } from '../../../../shared/analysis/types/settings.ts';
import { GNSS_SYSTEMS } from '../../../../shared/gnss/observation.ts';
import { METHODS, type Method } from '../../../../shared/model/track.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { binder, partsOf } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { Checkbox, NumberField, Select } from '../../../components/fields.tsx';
import { AxesSelect, PlatformSelect } from '../../../components/setting-selects.tsx';
import { notify } from '../../../connection/notices.ts';
import type { Explored } from '../../../panels/summary/explored.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { SettingGroup, settingsOf } from './setting-fields.tsx';

const SYSTEM_LABELS = { G: 'GPS', E: 'Galileo', C: 'BeiDou', R: 'GLONASS', J: 'QZSS' };
const HEADINGS = { auto: 'Automatic', device: 'Device’s own', field: 'From the field' };
const REFERENCE_VELOCITIES = { best: 'As it states', position: 'From positions' };
const LARGEST_OFFSET_S = 1e10;

export function MethodSettings({ exploration, drive }: Explored): JSX.Element {
  const { heading, referenceHeading } = exploration.settings.value;
  const setting = settingsOf(exploration);
  const usesField = (exploration.examination.value?.analysis?.heading.source ?? heading) === 'field';
  // One that the drive lacks can still be chosen: the answer then says what is missing.
  const methodText = (method: Method): string =>
    METHOD_LABELS[method] + (drive.methods.includes(method) ? '' : ' (no data)');
  const device = binder({ receiver: drive.receiver ?? '', compass: drive.compass ?? '' }, (chosen) =>
    exploration.choose(chosen),
  );
  const { receivers, compasses } = drive.sources;
  return (
    <SettingGroup title="Sources" open>
      {drive.compass && <PlatformSelect {...setting('platform')} />}
      {receivers.length > 1 && <Select label="Receiver" choices={receivers} {...device('receiver')} />}
      <Select label="Method" choices={METHODS} text={methodText} {...setting('method')} />
      {compasses.length > 1 && <Select label="Compass" choices={compasses} {...device('compass')} />}
      {drive.compass && <Select label="Heading" choices={HEADINGS} {...setting('heading')} />}
      {usesField && <AxesSelect {...setting('axes')} />}
      {drive.trueHeadings.length > 0 && (
        <Select
          label="Judged by"
          none={drive.platform === 'multirotor' || drive.platform === 'plane' ? 'Automatic' : 'GNSS azimuth'}
          choices={drive.trueHeadings}
          {...setting('referenceHeading')}
          value={referenceHeading === 'auto' ? drive.trueHeadings[0] : referenceHeading}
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
  const { method: _, ...file } = current.choice;
  const choice = partsOf({ value: current.choice, onChange: (changed) => reference.use(changed) });
  const { value: antenna, onChange } = settingsOf(exploration)('antennaOffset');
  const known = antenna === 'auto' ? { forwardM: 0, rightM: 0 } : antenna;
  const offset = (side: keyof AntennaOffset, label: string): JSX.Element => (
    <NumberField
      {...{ label, unit: 'm', min: -LONGEST_OFFSET_M, max: LONGEST_OFFSET_M }}
      unset="auto"
      value={antenna === 'auto' ? 'auto' : antenna[side]}
      onChange={(lengthM) => onChange(lengthM === 'auto' ? 'auto' : { ...known, [side]: lengthM })}
    />
  );
  const review = (): unknown => (reference.reviewed.value = file);
  return (
    <>
      <div class="marked-span small">
        <span class="user-text">Reference: {current.name}</span>
        <span class="push-right" />
        {current.isTable && <Button kind="quiet" icon="settings" label="Columns of the reference" onClick={review} />}
        <Button kind="quiet" icon="close" label="Use no reference" onClick={() => reference.clear()} />
      </div>
      <Select label="Its velocity" choices={REFERENCE_VELOCITIES} {...choice('method')} />
      {offset('forwardM', 'Antenna ahead')}
      {offset('rightM', 'Antenna right')}
    </>
  );
}

export function DecodingSettings({ exploration, drive }: Explored): JSX.Element {
  const choices = exploration.opened.value?.choices ?? {};
  const systems = choices.systems ?? [...GNSS_SYSTEMS];
  const use = (system: string, on: boolean): unknown =>
    exploration.choose({ systems: GNSS_SYSTEMS.filter((other) => (other === system ? on : systems.includes(other))) });
  async function estimateOffset(): Promise<void> {
    const estimate = await exploration.opened.value?.analyst.run('estimateOffset', exploration.settings.value);
    if (!estimate?.found) return notify(estimate?.reason ?? '', 'warning');
    const compassOffsetS = Number(((choices.compassOffsetS ?? 0) + estimate.offsetS).toFixed(3));
    notify(`From the turns, the compass’s times need ${compassOffsetS} ± ${estimate.sigmaS.toPrecision(2)} s.`, 'good');
    return exploration.choose({ compassOffsetS });
  }
  return (
    <SettingGroup title="Clocks and decoding" open={drive.alignment === 'none' && drive.compass !== null}>
      <NumberField
        label="Compass offset"
        unit="s"
        min={-LARGEST_OFFSET_S}
        max={LARGEST_OFFSET_S}
        unset={null}
        placeholder="0"
        value={choices.compassOffsetS ?? null}
        onChange={(offsetS) => exploration.choose({ compassOffsetS: offsetS ?? undefined })}
      />
      <Button disabled={drive.compass === null || drive.methods.length === 0} onClick={estimateOffset}>
        Estimate the offset from turns
      </Button>
      <Select
        label="GNSS date"
        value={choices.weekRollovers ?? 0}
        choices={[0, 1, 2]}
        text={(rollovers) => (rollovers === 0 ? 'As given' : `+${1024 * rollovers} weeks`)}
        onChange={(weekRollovers) => exploration.choose({ weekRollovers })}
      />
      {(drive.methods.includes('doppler') || drive.methods.includes('carrier') || choices.systems) && (
        <div class="row">
          {GNSS_SYSTEMS.map((system) => (
            <Checkbox
              key={system}
              label={SYSTEM_LABELS[system]}
              value={systems.includes(system)}
              disabled={systems.length === 1 && systems[0] === system}
              onChange={(on) => use(system, on)}
            />
          ))}
        </div>
      )}
    </SettingGroup>
  );
}
