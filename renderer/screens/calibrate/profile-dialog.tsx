import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { blankProfile } from '../../../shared/compass/profile/profile.ts';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { activeProfile, profiles } from '../../state/session/profiles.ts';
import { lostParts } from './model/profile-changes.ts';
import { type ProfileDraft, profileInDialog, storeProfile } from './profile-actions.ts';

const HEADINGS = [
  { value: 'device', label: 'The device’s own heading' },
  { value: 'field', label: 'Computed from the field vector' },
] as const;

export function ProfileDialog({ profile, storedAs, measurement }: ProfileDraft): JSX.Element {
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
