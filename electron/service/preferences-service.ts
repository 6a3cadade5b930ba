import type { preferencesCalls } from '../../shared/contract/preferences.ts';
import type { Service, ServiceContext } from '../host/service.ts';
import { listProfiles, saveProfile } from '../storage/stored-profiles.ts';

export function createPreferencesService({ emit, store }: ServiceContext): Service<typeof preferencesCalls> {
  return {
    listProfiles: () => listProfiles(store),
    saveProfile(profile) {
      saveProfile(store, profile);
      emit('profiles', listProfiles(store));
    },
    deleteProfile(name) {
      store.delete('profiles', name);
      emit('profiles', listProfiles(store));
    },
    readPreferences: () => Object.fromEntries(store.entries('window')),
    savePreference(key, value, by) {
      if (value === null) store.delete('window', key);
      else store.set('window', key, value);
      emit('preference', { key, value, by });
    },
    close: () => store.close(),
  };
}
