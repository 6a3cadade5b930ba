import { signal } from '@preact/signals';
import { blankProfile, type Profile, profileFromJson, profileToJson } from '../../../shared/compass/profile/profile.ts';
import { confirmed } from '../../components/confirmation.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { pickSmallText, saveJson } from '../../connection/settings-files.ts';
import { freeName } from '../../state/session/free-name.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { declinationDeg } from '../../state/session/live-settings.ts';
import { chooseProfile, followProfileHeading } from '../../state/session/profile-choice.ts';
import { activeProfile, activeProfileName, profiles } from '../../state/session/profiles.ts';
import type { Measurement } from './measurement.ts';

const FIELD_HEADING = 'the heading computed from the field vector';
const DEVICE_HEADING = 'the device’s own heading';

export interface ProfileDraft {
  profile: Profile;
  /** The name that it has in the store, if it is there. */
  storedAs: string | null;
  /** The one whose result it holds. */
  measurement?: Measurement;
}

/** The profile whose names are being typed. */
export const profileInDialog = signal<ProfileDraft | null>(null);

/** Empty, and for the heading that is in use. */
export function newProfile(): Profile {
  const { model, source } = comparison.peek().chosen.heading;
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
  else followProfileHeading();
  notify(`Saved to the profile “${profile.name}”, which is applied live.`, 'good');
}

function warnOfLosses(before: Profile, after: Profile): void {
  const lost = [
    before.sigmaMagDeg !== null && after.sigmaMagDeg === null && 'stationary sigma',
    before.biasDeg !== null && after.biasDeg === null && 'bias',
  ].filter(Boolean);
  if (lost.length > 0) notify(`The heading has changed, so measure the ${lost.join(' and the ')} again.`, 'warning');
}

function mayChangeHeading(wanted: Profile['heading']): Promise<boolean> {
  const [to, from] = wanted === 'field' ? [FIELD_HEADING, DEVICE_HEADING] : [DEVICE_HEADING, FIELD_HEADING];
  return confirmed({
    title: 'Switch to another heading?',
    text: `This result holds only for ${to}. With it, the profile tests that in place of ${from}, and drops what was measured for the other.`,
    accept: 'Switch and save',
    decline: 'Do not save',
  });
}

/** Changes the active profile. With none, it asks for the name of a new one. */
export async function saveToProfile(change: (profile: Profile) => Profile, measurement?: Measurement): Promise<void> {
  const before = activeProfile.peek() ?? newProfile();
  const changed = change(before);
  if (changed.heading !== before.heading && !(await mayChangeHeading(changed.heading))) return;
  warnOfLosses(before, changed);
  const provenance = {
    ...changed.provenance,
    createdUtc: new Date().toISOString(),
    simulated: measurement?.captured.peek()?.simulated || before.provenance.simulated,
  };
  if (activeProfile.peek()) await attempt(() => storeProfile({ ...changed, provenance }, measurement));
  else profileInDialog.value = { profile: { ...changed, provenance, name: '' }, storedAs: null, measurement };
}

export function exportProfile(profile: Profile): Promise<boolean> {
  return saveJson(profile.name, profileToJson(profile));
}

/** A profile of the same name is never replaced. */
export async function importProfile(): Promise<void> {
  const file = await pickSmallText('a calibration profile', '.json');
  if (!file) return;
  const profile = profileFromJson(file.text, file.name);
  await storeProfile({ ...profile, name: freeName(profile.name, profiles.peek()) });
}
