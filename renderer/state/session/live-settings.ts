import { batch, computed } from '@preact/signals';
import { z } from 'zod';
import { analysisSettings, analysisSettingsSchema } from '../../../shared/analysis/types/settings.ts';
import { settingsOfTest } from '../../../shared/analysis/types/test-definition.ts';
import { DEFAULT_MIN_SPEED_MPS } from '../../../shared/azimuth/azimuth.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { preference, preferencesAreKnown } from '../../preferences/preference.ts';
import { activeProfile, activeProfileName, declinationDeg, profilesAreKnown } from './profiles.ts';
import { recordedWith, recordWith } from './recorded-with.ts';
import { runningTest, testNamed } from './tests.ts';

const { shape } = analysisSettingsSchema;

export const method = preference('method', shape.method, 'best');
export const platform = preference('platform', shape.platform, 'auto');
export const heading = preference('heading', shape.heading, 'auto');
export const axes = preference('axes', shape.axes, null);
export const magneticModel = preference('magneticModel', shape.magneticModel, null);
export const sigmaVelocityMps = preference('sigmaVelocityMps', shape.sigmaVelocityMps, 'auto');
export const minSpeedMps = preference('minSpeedMps', shape.minSpeedMps, DEFAULT_MIN_SPEED_MPS);
export const bandEdgesMps = preference('bandEdgesMps', shape.bandEdgesMps, 'auto');
const standingTestName = preference('standingTest', z.string().nullable(), null);
export const soundIsOn = preference('sound', z.boolean(), true);

/** Until then `liveSettings` are the defaults, which must not reach a running recording. */
export const settingsAreKnown = computed(() => preferencesAreKnown.value && profilesAreKnown.value);

/** The test whose selection and limits hold outside a guided test. */
export const standingTest = computed(() =>
  recordedWith.value ? recordedWith.value.test : (testNamed(standingTestName.value) ?? null),
);

export function chooseStandingTest(name: string | null): void {
  batch(() => {
    standingTestName.value = name;
    recordWith({ test: testNamed(name) ?? null });
  });
}

/** As text, so that settings which come out the same start nothing anew. */
const settingsJson = computed(() => {
  const profile = activeProfile.value;
  const settings = analysisSettings({
    method: method.value,
    platform: platform.value,
    heading: heading.value,
    axes: axes.value,
    declinationDeg: profile ? 'auto' : declinationDeg.value,
    magneticModel: magneticModel.value,
    sigmaVelocityMps: sigmaVelocityMps.value,
    minSpeedMps: minSpeedMps.value,
    bandEdgesMps: bandEdgesMps.value,
    profile: profile && runningTest.value?.rested ? { ...profile, sigmaMagDeg: null } : profile,
  });
  const test = runningTest.value?.definition ?? standingTest.value;
  return JSON.stringify({ ...settings, ...(test && settingsOfTest(test)) });
});

/** What the live comparison runs with, and what a recording keeps. */
export const liveSettings = computed(() => analysisSettings(JSON.parse(settingsJson.value)));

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
