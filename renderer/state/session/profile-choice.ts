import { batch } from '@preact/signals';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { axes, declinationDeg, heading } from './live-settings.ts';
import { activeProfileName } from './profiles.ts';

/** A profile names its own heading and axes, and is not applied to others. */
export function followProfileHeading(): void {
  batch(() => {
    heading.value = 'auto';
    axes.value = null;
  });
}

export function chooseProfile(profile: Profile | null): void {
  batch(() => {
    activeProfileName.value = profile?.name ?? null;
    declinationDeg.value = profile?.declinationDeg ?? 'auto';
    if (profile) followProfileHeading();
  });
}
