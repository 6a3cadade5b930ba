import { biasHoldsDeclination, type Profile } from '../../../../shared/compass/profile/profile.ts';
import type { Stationary } from '../../../../shared/compass/profile/results.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';

/** Of the shortest duration on offer, less what a slow compass loses at its ends. */
const SHORTEST_REST_S = 55;
/** It would be shown as 0.00°. */
const SMALLEST_SIGMA_DEG = 0.005;

/** The parts that make the heading, which all others were measured on. */
export const HEADING_PARTS = [
  'heading',
  'axes',
  'useAttitude',
  'threeAxis',
  'iron',
] as const satisfies (keyof Profile)[];

const MEASURED_PARTS = {
  sigmaMagDeg: 'stationary sigma',
  threeAxis: 'three-axis correction',
  iron: 'iron correction',
  biasDeg: 'bias',
  latencyS: 'lag',
  deviation: 'deviation curve',
} as const satisfies Partial<Record<keyof Profile, string>>;

export function haveSame(parts: readonly (keyof Profile)[], a: Profile, b: Profile): boolean {
  return parts.every((part) => JSON.stringify(a[part]) === JSON.stringify(b[part]));
}

/** The names of the measurements that a change drops. */
export function lostParts(before: Profile, after: Profile): string[] {
  return (Object.keys(MEASURED_PARTS) as (keyof typeof MEASURED_PARTS)[])
    .filter((part) => before[part] !== null && after[part] === null)
    .map((part) => MEASURED_PARTS[part]);
}

/** Why this is no measure of the compass's noise, or null. */
export function whyNoSigma({ moved, durationS, sigmaMagDeg }: Stationary): string | null {
  if (moved) return 'the vehicle moved';
  if (durationS < SHORTEST_REST_S) return 'it takes a minute at rest';
  return sigmaMagDeg < SMALLEST_SIGMA_DEG ? 'the heading never changed' : null;
}

/** The declination that the bias was measured with. Null if there is no bias, or the profile does not say. */
export function biasDeclinationDeg(profile: Profile): number | null {
  if (profile.biasDeg === null) return null;
  return biasHoldsDeclination(profile) ? 0 : profile.provenance.declinationDeg;
}

/** Where it was measured, a drive shows only the sum of bias and declination, so that sum is kept. */
export function withBiasFor(profile: Profile, declinationDeg: number): Profile {
  const measuredWithDeg = biasDeclinationDeg(profile);
  if (profile.biasDeg === null || measuredWithDeg === null) return profile;
  const biasDeg = wrap180Deg(profile.biasDeg + measuredWithDeg - declinationDeg);
  return { ...profile, biasDeg, provenance: { ...profile.provenance, declinationDeg } };
}
