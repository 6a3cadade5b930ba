import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { forbidsCalibration } from '../../../../shared/analysis/diagnosis/ranking.ts';
import type { Profile } from '../../../../shared/compass/profile/profile.ts';
import { profileStatusText } from '../../../../shared/output/wording/installation.ts';
import { capitalised } from '../../../../shared/output/wording/table.ts';
import type { Bound } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { NumberField, Select } from '../../../components/fields.tsx';
import { VelocitySigmaField } from '../../../components/speed-fields.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import { offerProfile } from '../../../panels/summary/save-profile-dialog.tsx';
import { profiles } from '../../../state/session/profiles.ts';
import { SettingGroup, settingsOf } from './setting-fields.tsx';

export function CalibrationSettings(props: Explored): JSX.Element {
  const { exploration } = props;
  const setting = settingsOf(exploration);
  const analysis = exploration.examination.value?.analysis;
  return (
    <SettingGroup title="Calibration" open>
      <ProfileSelect {...setting('profile')} />
      {analysis?.profileTrial && <p class="muted small">{capitalised(profileStatusText(analysis.profileTrial))}</p>}
      <NumberField label="Declination" unit="° E" unset="auto" min={-180} max={180} {...setting('declinationDeg')} />
      <NumberField label="Bias to remove" unit="°" unset="auto" min={-360} max={360} {...setting('biasDeg')} />
      <NumberField label="Compass σ at rest" unit="°" unset="auto" min={0} max={180} {...setting('sigmaMagDeg')} />
      <VelocitySigmaField label="Velocity σ" {...setting('sigmaVelocityMps')} />
      <Button disabled={!analysis || analysis.findings.some(forbidsCalibration)} onClick={() => offerProfile(props)}>
        Save the fit as a profile…
      </Button>
    </SettingGroup>
  );
}

/** A recording keeps its own copy of a profile, which stays on offer when the stored one has changed or gone. */
function ProfileSelect({ value: profile, onChange }: Bound<Profile | null>): JSX.Element {
  const [kept] = useState(profile);
  const offers = [...profiles.value];
  const indexOf = (wanted: Profile): number =>
    offers.findIndex((one) => JSON.stringify(one) === JSON.stringify(wanted));
  for (const candidate of [kept, profile]) if (candidate && indexOf(candidate) < 0) offers.push(candidate);
  return (
    <Select
      label="Profile"
      none="None"
      choices={[...offers.keys()]}
      text={(index) => `${offers[index].name}${index < profiles.value.length ? '' : ' (as kept here)'}`}
      value={profile && indexOf(profile)}
      onChange={(index) => onChange(index === null ? null : offers[index])}
    />
  );
}
