import { computed, signal } from '@preact/signals';
import { z } from 'zod';
import { analysisSettings, analysisSettingsSchema } from '../../../shared/analysis/types/settings.ts';
import { settingsOfTest, type TestDefinition } from '../../../shared/analysis/types/test-definition.ts';
import { DEFAULT_MIN_SPEED_MPS } from '../../../shared/azimuth/azimuth.ts';
import { preference } from '../../preferences/preference.ts';
import { activeProfile } from './profiles.ts';
import { testNamed } from './tests.ts';

const { shape } = analysisSettingsSchema;

export const method = preference('method', shape.method, 'best');
export const heading = preference('heading', shape.heading, 'auto');
export const axes = preference('axes', shape.axes, null);
export const declinationDeg = preference('declinationDeg', shape.declinationDeg, 'auto');
export const magneticModel = preference('magneticModel', shape.magneticModel, null);
export const sigmaVelocityMps = preference('sigmaVelocityMps', shape.sigmaVelocityMps, 'auto');
export const minSpeedMps = preference('minSpeedMps', shape.minSpeedMps, DEFAULT_MIN_SPEED_MPS);
export const bandEdgesMps = preference('bandEdgesMps', shape.bandEdgesMps, 'auto');
/** The test whose selection and limits hold outside a guided test. */
export const standingTestName = preference('standingTest', z.string().nullable(), null);
export const soundIsOn = preference('sound', z.boolean(), true);

/** Set while a guided test runs. Once it has `rested`, its own rest is used rather than an older sigma in the profile. */
export const guidance = signal<{ test: TestDefinition; rested: boolean } | null>(null);

/** As text, so that settings which come out the same start nothing anew. */
const settingsJson = computed(() => {
  const profile = activeProfile.value;
  const settings = analysisSettings({
    method: method.value,
    heading: heading.value,
    axes: axes.value,
    declinationDeg: declinationDeg.value,
    magneticModel: magneticModel.value,
    sigmaVelocityMps: sigmaVelocityMps.value,
    minSpeedMps: minSpeedMps.value,
    bandEdgesMps: bandEdgesMps.value,
    profile: profile && guidance.value?.rested ? { ...profile, sigmaMagDeg: null } : profile,
  });
  const test = guidance.value?.test ?? testNamed(standingTestName.value);
  return JSON.stringify({ ...settings, ...(test && settingsOfTest(test)) });
});

/** What the live comparison runs with, and what a recording keeps. */
export const liveSettings = computed(() => analysisSettings(JSON.parse(settingsJson.value)));
