import type { JSX } from 'preact';
import { blankProfile, type Profile } from '../../../shared/compass/profile/profile.ts';
import { useForm } from '../../components/binding.ts';
import { Dialog, showDialog } from '../../components/dialog.tsx';
import { NameField, Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { chooseProfile } from '../../state/session/live-settings.ts';
import { activeProfile, profiles } from '../../state/session/profiles.ts';
import type { Measurement } from './measurement.ts';
import { lostParts } from './model/profile-changes.ts';
import { rest } from './rest-measurement.ts';
export async function storeProfile(profile: Profile, measurement?: Measurement): Promise<void> {
  const restWasSaved = rest.isSaved.peek();
  // Noted first, so that the step does not take its own result for a reason to fit again.
  if (measurement) measurement.saved.value = profile;
  await api.saveProfile(profile);
  if (measurement && restWasSaved && profile.sigmaMagDeg !== null) rest.saved.value = profile;
  chooseProfile(profile);
  notify(`Saved to the profile “${profile.name}”, which is applied live.`, 'good');
}

interface ProfileDraft {
  profile: Profile;
  /** The name that it has in the store, if it is there. */
  storedAs: string | null;
  /** The one whose result it holds. */
  measurement?: Measurement;
}

/** Asks for its names, and then stores it. */
export function nameProfile(draft: ProfileDraft): Promise<void> {
  return showDialog(<ProfileDialog {...draft} />, { lasts: true });
}

const HEADINGS = { device: 'The device’s own heading', field: 'Computed from the field vector' };

function ProfileDialog({ profile, storedAs, measurement }: ProfileDraft): JSX.Element {
  const [draft, field] = useForm(profile);
  const name = draft.name.trim();
  const taken = name !== storedAs && profiles.value.some((other) => other.name === name);
  const measured = lostParts(profile, blankProfile('Blank')).length > 0;
  async function save(): Promise<void> {
    // Another window may have measured something while the names were typed.
    const latest = storedAs !== null && activeProfile.peek()?.name === storedAs ? activeProfile.peek() : null;
    const { vehicle, sensor, heading } = draft;
    await storeProfile({ ...(latest ?? draft), ...(!measured && { heading }), name, vehicle, sensor }, measurement);
    if (storedAs !== null && storedAs !== name) await api.deleteProfile(storedAs);
  }
  const title = storedAs === null ? 'New profile' : 'Edit the profile';
  const problem = taken && 'Another profile has this name.';
  const headingLabel = measured ? 'Heading (fixed, since the profile holds measurements of it)' : 'Heading';
  // It closes before the profile is stored, whose name would then be refused as taken.
  return (
    <Dialog title={title} accept="Save" disabled={name === ''} onAccept={() => void attempt(save)}>
      <NameField label="Name" placeholder="Test van, roof" problem={problem} {...field('name')} />
      <NameField label="Vehicle" {...field('vehicle')} />
      <NameField label="Sensor" {...field('sensor')} />
      <Select label={headingLabel} choices={HEADINGS} disabled={measured} {...field('heading')} />
    </Dialog>
  );
}
