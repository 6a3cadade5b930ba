import type { JSX } from 'preact';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { confirmed } from '../../components/confirmation.tsx';
import { Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { ProfileCorrection } from '../../panels/correction/correction-dialog.tsx';
import { chooseProfile } from '../../state/session/profile-choice.ts';
import { activeProfile, activeProfileName, profiles } from '../../state/session/profiles.ts';
import { exportProfile, importProfile, newProfile, profileInDialog } from './profile-actions.ts';
import { ProfileDialog } from './profile-dialog.tsx';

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
  const choices = [{ value: '', label: 'None' }, ...profiles.value.map(({ name }) => ({ value: name, label: name }))];
  if (profile && !choices.some(({ value }) => value === profile.name))
    choices.push({ value: profile.name, label: `${profile.name} (kept by the recording)` });
  const edit = (edited: Profile, storedAs: string | null): void => {
    profileInDialog.value = { profile: edited, storedAs };
  };
  return (
    <Card title="Profile" class="profile" actions={profile?.provenance.simulated && <SimulatedBadge />}>
      <Select
        label="Profile in use"
        labelAt="hidden"
        value={profile?.name ?? ''}
        choices={choices}
        onChange={(chosen) => chooseProfile(profiles.value.find(({ name }) => name === chosen) ?? null)}
      />
      <p class="muted small">
        {profile ? describe(profile) : 'A profile holds the calibration of one sensor in one vehicle.'}
      </p>
      <div class="profile-actions">
        <Button onClick={() => edit(newProfile(), null)}>New</Button>
        <Button disabled={!profile} onClick={() => profile && edit(profile, profile.name)}>
          Edit
        </Button>
        <Button disabled={!profile} onClick={() => profile && attempt(() => askToDelete(profile))}>
          Delete
        </Button>
        <Button onClick={() => attempt(importProfile)}>Import</Button>
        <Button disabled={!profile} onClick={() => profile && attempt(() => exportProfile(profile))}>
          Export
        </Button>
      </div>
      {profile && <ProfileCorrection profile={profile} />}
      {profileInDialog.value && <ProfileDialog {...profileInDialog.value} />}
    </Card>
  );
}
