import { blankProfile, type Profile, profileSchema } from '../calibration/profile.ts';
import type { Analysis } from './analysis.ts';

export interface ProfileLabels {
  name: string;
  vehicle?: string;
  sensor?: string;
  inputs: string[];
  simulated: boolean;
  /** ISO 8601. */
  createdUtc: string;
}

const MOST_INPUTS_NAMED = 100;

/** What an analysis measured, as a profile. What it did not measure is kept from the profile that it used. */
export function profileFromAnalysis(analysis: Analysis, labels: ProfileLabels): Profile {
  const { refined, declination } = analysis;
  const base = (analysis.profile !== null && analysis.settings.profile) || blankProfile(labels.name);
  const known = (value: number | undefined): number | null =>
    value === undefined || Number.isNaN(value) ? null : value;
  const fitted = refined && {
    mirrored: refined.mirrored,
    iron: refined.iron,
    deviation: refined.deviation,
    latencyS: known(refined.latencyS),
    biasDeg: refined.biasDeg,
  };
  return profileSchema.parse({
    ...base,
    name: labels.name,
    vehicle: labels.vehicle ?? base.vehicle,
    sensor: labels.sensor ?? base.sensor,
    heading: analysis.heading.source,
    axes: analysis.heading.axes,
    biasDeg: analysis.biasSource === 'typed' ? analysis.biasDeg : known(analysis.estimatedBiasDeg),
    sigmaMagDeg: known(analysis.sigmaMagDeg),
    ...fitted,
    provenance: {
      createdUtc: labels.createdUtc,
      inputs: labels.inputs.slice(0, MOST_INPUTS_NAMED),
      simulated: labels.simulated || base.provenance.simulated,
      declinationDeg: declination.source === 'unknown' ? null : declination.appliedDeg,
      pairs: (refined ?? analysis).pairs,
      sectorsCovered: known(refined?.coverage.sectorsCovered),
      rmsDeg: (refined ?? analysis).rmsDeg,
      heldOutRmsDeg: known(refined?.heldOutRmsDeg),
      notes: base.provenance.notes,
    },
  });
}
