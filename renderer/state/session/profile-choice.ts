import { batch } from '@preact/signals';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { axes, heading } from './live-settings.ts';
import { activeProfileName, declinationDeg } from './profiles.ts';
import { recordWith } from './recorded-with.ts';

/** A profile names its own heading, axes and declination. A running recording takes it too. */
export function chooseProfile(profile: Profile | null): void {
  batch(() => {
    activeProfileName.value = profile?.name ?? null;
    declinationDeg.value = 'auto';
    recordWith({ profile });
    if (!profile) return;
    heading.value = 'auto';
    axes.value = null;
  });
}
