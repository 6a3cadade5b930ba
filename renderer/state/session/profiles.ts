import { computed, signal } from '@preact/signals';
import { z } from 'zod';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { preference } from '../../preferences/preference.ts';

export const profiles = signal<Profile[]>([]);
export const activeProfileName = preference('profile', z.string().nullable(), null);
export const activeProfile = computed(
  () => profiles.value.find(({ name }) => name === activeProfileName.value) ?? null,
);

onEvent('profiles', (changed) => {
  profiles.value = changed;
});

onConnected(async () => {
  profiles.value = (await attempt(() => api.listProfiles())) ?? [];
});
