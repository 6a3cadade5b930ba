import type { preferencesCalls } from '../../shared/contract/preferences.ts';
import type { Service, ServiceContext } from '../host/service.ts';

export function createPreferencesService({ emit, store }: ServiceContext): Service<typeof preferencesCalls> {
  return {
    listProfiles: () => store.profiles(),
    saveProfile(profile) {
      store.set('profiles', profile.name, profile);
      emit('profiles', store.profiles());
    },
    deleteProfile(name) {
      store.delete('profiles', name);
      emit('profiles', store.profiles());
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
