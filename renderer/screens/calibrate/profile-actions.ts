import { batch, signal } from '@preact/signals';
import {
  blankProfile,
  type Profile,
  profileFromJson,
  profileToJson,
} from '../../../shared/calibration/terms/profile.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { api } from '../../connection/connection.ts';
import { pickLocalFiles, saveBytes } from '../../connection/files.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { declinationDeg } from '../../state/session/live-settings.ts';
import { activeProfile, activeProfileName, profiles } from '../../state/session/profiles.ts';
import type { Measurement } from './measurement.ts';

const LARGEST_PROFILE_BYTES = 1_000_000;

export interface ProfileDraft {
  profile: Profile;
  /** The name that it has in the store, if it is there. */
  storedAs: string | null;
  /** The one whose result it holds. */
  measurement?: Measurement;
}

/** The profile whose names are being typed. */
export const profileInDialog = signal<ProfileDraft | null>(null);

export function chooseProfile(profile: Profile | null): void {
  batch(() => {
    activeProfileName.value = profile?.name ?? null;
    declinationDeg.value = profile?.declinationDeg ?? 'auto';
  });
}

/** Empty, and for the heading that is in use. */
export function newProfile(): Profile {
  const { model, source } = comparison.peek().heading;
  const typedDeg = declinationDeg.peek();
  return {
    ...blankProfile('New'),
    name: '',
    sensor: source?.name ?? '',
    heading: model?.choice.source ?? 'device',
    declinationDeg: typedDeg === 'auto' ? null : typedDeg,
  };
}

export async function storeProfile(profile: Profile, measurement?: Measurement): Promise<void> {
  // Noted first, so that the step does not take its own result for a reason to fit again.
  if (measurement) measurement.savedTo.value = profile.name;
  await api.saveProfile(profile).catch((error) => {
    if (measurement) measurement.savedTo.value = null;
    throw error;
  });
  if (profile.name !== activeProfileName.peek()) chooseProfile(profile);
  notify(`Saved to the profile “${profile.name}”, which is applied live.`, 'good');
}

/** Changes the active profile. With none, it asks for the name of a new one. */
export function saveToProfile(change: (profile: Profile) => Profile, measurement?: Measurement): void {
  const before = activeProfile.peek() ?? newProfile();
  const changed = change(before);
  const provenance = {
    ...changed.provenance,
    createdUtc: new Date().toISOString(),
    simulated: measurement?.captured.peek()?.simulated || before.provenance.simulated,
  };
  if (activeProfile.peek()) void attempt(() => storeProfile({ ...changed, provenance }, measurement));
  else profileInDialog.value = { profile: { ...changed, provenance, name: '' }, storedAs: null, measurement };
}

export async function exportProfile(profile: Profile): Promise<void> {
  await saveBytes(`${profile.name.replace(/[^\p{L}\p{N} _-]+/gu, '-')}.json`, profileToJson(profile));
}

/** A profile of the same name is never replaced. */
export async function importProfile(): Promise<void> {
  const [file] = await pickLocalFiles({ accept: '.json,application/json' });
  if (!file) return;
  if (file.size > LARGEST_PROFILE_BYTES) {
    throw new UserError(`${file.name} is too large to be a calibration profile. Choose an exported .json file.`);
  }
  const profile = profileFromJson(await file.text(), file.name);
  const taken = profiles.peek().map(({ name }) => name);
  let name = profile.name;
  for (let copy = 2; taken.includes(name); copy++) name = `${profile.name.slice(0, 190)} (${copy})`;
  await storeProfile({ ...profile, name });
}
