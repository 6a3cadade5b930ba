import { computed } from '@preact/signals';
import { z } from 'zod';
import { DEFAULT_MIN_SPEED_MPS } from '../../../shared/azimuth/azimuth.ts';
import { analysisSettings, analysisSettingsSchema } from '../../../shared/comparison/terms/settings.ts';
import { preference } from '../../preferences/preference.ts';
import { activeProfile } from './profiles.ts';

const { shape } = analysisSettingsSchema;

export const method = preference('method', shape.method, 'best');
export const declinationDeg = preference('declinationDeg', shape.declinationDeg, 'auto');
export const sigmaVelocityMps = preference('sigmaVelocityMps', shape.sigmaVelocityMps, 'auto');
export const minSpeedMps = preference('minSpeedMps', shape.minSpeedMps, DEFAULT_MIN_SPEED_MPS);
export const bandEdgesMps = preference('bandEdgesMps', shape.bandEdgesMps, 'auto');
export const soundIsOn = preference('sound', z.boolean(), true);

/** As text, so that settings which come out the same start nothing anew. */
const settingsJson = computed(() =>
  JSON.stringify({
    method: method.value,
    declinationDeg: declinationDeg.value,
    sigmaVelocityMps: sigmaVelocityMps.value,
    minSpeedMps: minSpeedMps.value,
    bandEdgesMps: bandEdgesMps.value,
    profile: activeProfile.value,
  }),
);

/** What the live comparison runs with, and what a recording keeps. */
export const liveSettings = computed(() => analysisSettings(JSON.parse(settingsJson.value)));
