import { computed, signal } from '@preact/signals';
import { z } from 'zod';
import { analysisSettingsSchema } from '../../../shared/analysis/types/settings.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { preference } from '../../preferences/preference.ts';
import { recordedWith } from './recorded-with.ts';

export const profiles = signal<Profile[]>([]);
export const profilesAreKnown = signal(false);
export const activeProfileName = preference('profile', z.string().nullable(), null);
/** Typed with no profile in use. A profile holds its own. */
export const declinationDeg = preference('declinationDeg', analysisSettingsSchema.shape.declinationDeg, 'auto');

export const activeProfile = computed(() => {
  if (recordedWith.value) return recordedWith.value.profile;
  const profile = profiles.value.find(({ name }) => name === activeProfileName.value) ?? null;
  // Earlier releases kept a typed declination beside the profile, whose bias may have been measured with it.
  return profile && declinationDeg.value !== 'auto' ? { ...profile, declinationDeg: declinationDeg.value } : profile;
});

/** The one typed declination in force, or `auto` for the model's. */
export const typedDeclinationDeg = computed(() =>
  activeProfile.value ? (activeProfile.value.declinationDeg ?? 'auto') : declinationDeg.value,
);

onEvent('profiles', (changed) => {
  profiles.value = changed;
});

onConnected(async () => {
  profiles.value = (await attempt(() => api.listProfiles())) ?? [];
  profilesAreKnown.value = true;
});
