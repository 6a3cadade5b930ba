import { z } from 'zod';
import { type Profile, profileSchema } from '../compass/profile/profile.ts';

const name = z.string().min(1).max(200);

export const preferencesCalls = {
  listProfiles: z.tuple([]),
  /** Replaces the profile of the same name. */
  saveProfile: z.tuple([profileSchema]),
  deleteProfile: z.tuple([name]),
  readPreferences: z.tuple([]),
  /** The window owns the keys, and checks the values that it reads back. Null removes one. Last is who saves it. */
  savePreference: z.tuple([name, z.json(), name.optional()]),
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
  preference: { key: string; value: unknown; by?: string };
}
