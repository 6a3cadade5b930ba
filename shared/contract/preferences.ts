import { z } from 'zod';
import { type Profile, profileSchema } from '../compass/profile/profile.ts';

const name = z.string().min(1).max(200);

export const preferencesCalls = {
  listProfiles: z.tuple([]),
  /** Replaces the profile of the same name. */
  saveProfile: z.tuple([profileSchema]),
  deleteProfile: z.tuple([name]),
  readPreferences: z.tuple([]),
  /** The window owns the keys, and checks the values that it reads back. Null removes one. */
  savePreference: z.tuple([name, z.json()]),
};

export interface PreferencesResults {
  /** Ordered by name. */
  listProfiles: Profile[];
  saveProfile: undefined;
  deleteProfile: undefined;
  readPreferences: Record<string, unknown>;
  savePreference: undefined;
}

export interface PreferencesEvents {
  profiles: Profile[];
}
