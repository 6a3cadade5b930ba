import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { blankProfile, type Profile } from '../../../shared/compass/profile/profile.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { confirmed } from '../../components/confirmation.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { ProfileCorrection } from '../../panels/correction/correction-dialog.tsx';
import { chooseProfile } from '../../state/session/live-settings.ts';
import { activeProfile, activeProfileName, profiles } from '../../state/session/profiles.ts';
import { lostParts } from './model/profile-changes.ts';
import {
  exportProfile,
  importProfile,
  newProfile,
  type ProfileDraft,
  profileInDialog,
  storeProfile,
} from './profile-actions.ts';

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

const HEADINGS = [
  { value: 'device', label: 'The device’s own heading' },
  { value: 'field', label: 'Computed from the field vector' },
] as const;

function ProfileDialog({ profile, storedAs, measurement }: ProfileDraft): JSX.Element {
  const [draft, setDraft] = useState(profile);
  const name = draft.name.trim();
  const taken = name !== storedAs && profiles.value.some((other) => other.name === name);
  const measured = lostParts(profile, blankProfile('Blank')).length > 0;
  const close = (): void => {
    profileInDialog.value = null;
  };
  async function save(): Promise<void> {
    close();
    // Another window may have measured something while the names were typed.
    const latest = storedAs !== null && activeProfile.peek()?.name === storedAs ? activeProfile.peek() : null;
    const { vehicle, sensor, heading } = draft;
    await storeProfile({ ...(latest ?? draft), ...(!measured && { heading }), name, vehicle, sensor }, measurement);
    if (storedAs !== null && storedAs !== name) await api.deleteProfile(storedAs);
  }
  const text = (label: string, key: 'name' | 'vehicle' | 'sensor', placeholder: string): JSX.Element => (
    <TextField
      label={label}
      value={draft[key]}
      placeholder={placeholder}
      maxLength={200}
      problem={key === 'name' && taken && 'Another profile has this name.'}
      onInput={(value) => setDraft((now) => ({ ...now, [key]: value }))}
    />
  );
  const actions = (
    <>
      <Button kind="primary" submit disabled={name === ''}>
        Save
      </Button>
      <Button onClick={close}>Cancel</Button>
    </>
  );
  return (
    <Dialog
      title={storedAs === null ? 'New profile' : 'Edit the profile'}
      onClose={close}
      onSubmit={() => attempt(save)}
      actions={actions}
    >
      {text('Name', 'name', 'Test van, roof')}
      {text('Vehicle', 'vehicle', '')}
      {text('Sensor', 'sensor', '')}
      <Select
        label={measured ? 'Heading (fixed, since the profile holds measurements of it)' : 'Heading'}
        value={draft.heading}
        choices={HEADINGS}
        disabled={measured}
        onChange={(heading) => setDraft({ ...draft, heading })}
      />
    </Dialog>
  );
}
