import { existsSync } from 'node:fs';
import { type Profile, profileSchema } from '../../shared/compass/profile/profile.ts';
import type { PreferenceStore } from './preference-store.ts';

/** Ordered by name. One saved by a newer version stays stored, and is not listed. */
export function listProfiles(store: PreferenceStore): Profile[] {
  if (!existsSync(store.path)) return [];
  return store.entries('profiles').flatMap(([, value]) => profileSchema.safeParse(value).data ?? []);
}

/** Replaces the profile of the same name. */
export function saveProfile(store: PreferenceStore, profile: Profile): void {
  store.set('profiles', profile.name, profile);
}
