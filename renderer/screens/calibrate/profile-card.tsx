import type { JSX } from 'preact';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { type Profile, profileToJson } from '../../../shared/compass/profile/profile.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { confirmed } from '../../components/confirmation.tsx';
import { Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { saveJson } from '../../connection/settings-files.ts';
import { CorrectionButton, Doubts } from '../../panels/correction/correction-dialog.tsx';
import { chooseProfile } from '../../state/session/live-settings.ts';
import { activeProfile, activeProfileName, profiles } from '../../state/session/profiles.ts';
import { importProfile, newProfile } from './profile-actions.ts';
import { nameProfile } from './store-profile.tsx';

async function askToDelete({ name }: Profile): Promise<void> {
  const text = 'Recordings that were made with it keep their own copy, and so does one that is running.';
  if (!(await confirmed({ title: `Delete “${name}”?`, text, accept: 'Delete', decline: 'Keep it' }))) return;
  await api.deleteProfile(name);
  activeProfileName.value = null;
}

function describe({ vehicle, sensor, heading, provenance }: Profile): string {
  const parts = [vehicle, sensor, `${heading} heading`, provenance.createdUtc?.slice(0, 10)];
  return parts.filter(Boolean).join(' · ');
}

export function ProfileCard(): JSX.Element {
  const profile = activeProfile.value;
  const stored = profiles.value.map(({ name }) => name);
  const ofProfile = (label: string, act: (profile: Profile) => unknown): JSX.Element => (
    <Button disabled={!profile} onClick={() => profile && act(profile)}>
      {label}
    </Button>
  );
  return (
    <Card title="Profile" class="profile" actions={profile?.provenance.simulated && <SimulatedBadge />}>
      <Select
        label="Profile in use"
        labelAt="hidden"
        value={profile?.name ?? null}
        none="None"
        choices={profile && !stored.includes(profile.name) ? [...stored, profile.name] : stored}
        text={(name) => (stored.includes(name) ? name : `${name} (kept by the recording)`)}
        onChange={(chosen) => chooseProfile(profiles.value.find(({ name }) => name === chosen) ?? null)}
      />
      <p class="muted small">
        {profile ? describe(profile) : 'A profile holds the calibration of one sensor in one vehicle.'}
      </p>
      <div class="profile-actions">
        <Button onClick={() => nameProfile({ profile: newProfile(), storedAs: null })}>New</Button>
        {ofProfile('Edit', (edited) => nameProfile({ profile: edited, storedAs: edited.name }))}
        {ofProfile('Delete', askToDelete)}
        <Button onClick={importProfile}>Import</Button>
        {ofProfile('Export', (exported) => saveJson(exported.name, profileToJson(exported)))}
      </div>
      {profile && <Doubts doubts={profile.doubts} />}
      {profile && (
        <CorrectionButton
          recordingId={null}
          choices={{}}
          settings={analysisSettings({ profile })}
          vehicle={profile.vehicle}
        />
      )}
    </Card>
  );
}
