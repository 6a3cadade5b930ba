import { z } from 'zod';
import { type Profile, profileSchema } from '../compass/profile/profile.ts';
import { call } from './call.ts';

const name = z.string().min(1).max(200);

export const preferencesCalls = {
  /** Ordered by name. */
  listProfiles: call().gives<Profile[]>(),
  /** Replaces the profile of the same name. */
  saveProfile: call(profileSchema),
  deleteProfile: call(name),
  readPreferences: call().gives<Record<string, unknown>>(),
  /** The window owns the keys, and checks the values that it reads back. Null removes one. Last is who saves it. */
  savePreference: call(name, z.json(), name.optional()),
};
