import { forbidsCalibration } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis, Figures } from '../../analysis/types/analysis.ts';
import { blankProfile, type Profile, type ThreeAxisCorrection } from '../../compass/profile/profile.ts';
import type { HeadingChoice } from '../../compass/profile/results.ts';
import type { CompassSource } from '../../model/sink.ts';
import { UserError } from '../../text/user-error.ts';
import { mountingBiasDeg } from '../wording/installation.ts';
import type { StationaryCalibration } from './calibrate-drive.ts';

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

/**
 * What an analysis measured, as a profile. What it did not measure is kept from the profile that it used.
 * Throws a `UserError` when a finding says that the drive measured nothing.
 */
export function profileFromAnalysis(analysis: Omit<Analysis, 'series'>, labels: ProfileLabels): Profile {
  const { declination, settings, calibrated } = analysis;
  const bar = analysis.findings.find(forbidsCalibration);
  if (bar) throw new UserError(`No profile is saved. ${bar.title}: ${bar.message} ${bar.remedy}`);
  const refined = worthSaving(analysis) ? analysis.refined : null;
  // The bias of a negated heading, or of one corrected in three axes, does not stand by itself.
  const fittedBiasDeg =
    calibrated?.threeAxis || calibrated?.terms.includes('mirroring') ? null : known(mountingBiasDeg(analysis));
  const earlier = labelled(analysis.profile === null ? null : settings.profile, analysis.heading, labels);
  const base = { ...earlier, useAttitude: earlier.useAttitude && settings.useAttitude };
  const fitted = refined && {
    useAttitude: base.useAttitude && !refined.attitudeIgnored,
    mirrored: refined.mirrored,
    iron: refined.iron,
    deviation: refined.deviation,
    latencyS: known(refined.latencyS),
    biasDeg: refined.biasDeg,
    // Its lag is against the IMU, and a profile's against the GNSS.
    ...(refined.threeAxis && { threeAxis: refined.threeAxis, latencyS: null }),
    ...(refined.ironFit?.iron && { sigmaMagDeg: known(refined.sigmaMagDeg) }),
  };
  return {
    ...base,
    biasDeg: analysis.biasSource === 'typed' ? analysis.biasDeg : (fittedBiasDeg ?? known(analysis.estimatedBiasDeg)),
    sigmaMagDeg: known(analysis.sigmaMagDeg),
    ...fitted,
    doubts: calibrated?.doubts.map(({ cause, message, remedy }) => ({ cause, message, remedy })) ?? [],
    // The bias was measured with this declination, and would be wrong with the model's.
    declinationDeg: (declination.origin.from === 'typed' && declination.appliedDeg) || base.declinationDeg,
    provenance: {
      ...base.provenance,
      declinationDeg: declination.source === 'unknown' ? null : declination.appliedDeg,
      pairs: (refined ?? analysis).pairs,
      sectorsCovered: known(refined?.coverage.sectorsCovered),
      rmsDeg: (refined ?? analysis).rmsDeg,
      heldOutRmsDeg: known(refined?.heldOutRmsDeg),
    },
  };
}

/** A fit that is worse held out than no fit would spoil the next drive. */
export function worthSaving(figures: Pick<Figures, 'calibrated' | 'compassShare' | 'rmsDeg'>): boolean {
  const { calibrated, compassShare, rmsDeg } = figures;
  if (calibrated?.threeAxis) return calibrated.improves;
  return calibrated !== null && !(calibrated.heldOutRmsDeg > (compassShare?.rmsDeg ?? rmsDeg));
}

/** A new calibration of the field outdates all that was measured with the old one. */
export function withThreeAxis(profile: Profile, threeAxis: ThreeAxisCorrection, source: CompassSource): Profile {
  const { name, vehicle, sensor, axes, declinationDeg } = profile;
  const fieldUnit = source.loggedUnit ?? source.fieldUnit;
  const provenance = { ...profile.provenance, pairs: null, sectorsCovered: null, rmsDeg: null, heldOutRmsDeg: null };
  const kept = { name, vehicle, sensor, axes, declinationDeg, provenance };
  return { ...blankProfile('Blank'), ...kept, heading: 'field', threeAxis, fieldUnit };
}

/** The profile that was in use, or a blank one, with this stationary sigma, or with the calibration by hand. */
export function profileFromStationary(
  result: StationaryCalibration,
  inUse: Profile | null,
  labels: ProfileLabels,
  source?: CompassSource,
): Profile {
  const { hand, heading } = result;
  if (hand?.threeAxis && source) {
    // A sensor that tumbles does not show which way is up.
    const given = heading.axesSource === 'typed' || heading.axesSource === 'profile';
    const axes = given ? heading.axes : source.axes;
    return withThreeAxis(labelled(inUse, { ...heading, axes }, labels), hand.threeAxis, source);
  }
  if (result.moved || hand) {
    const orTurn = hand ? ' To calibrate it by hand, turn it about all three axes.' : '';
    throw new UserError(`No profile is saved, because the vehicle moved. Record it again, keeping still.${orTurn}`);
  }
  if (result.remarks.some(({ kind }) => kind === 'constant-at-rest'))
    throw new UserError(
      'No profile is saved, because the heading is exactly constant. Check that the compass is not frozen.',
    );
  const base = labelled(result.profile === null ? null : inUse, result.heading, labels);
  // At rest nothing shows which way is up, and a later drive should still be free to find out.
  return { ...base, axes: result.heading.axesSource === 'assumed' ? null : base.axes, sigmaMagDeg: result.sigmaMagDeg };
}

function labelled(earlier: Profile | null, heading: HeadingChoice, labels: ProfileLabels): Profile {
  const base = earlier ?? blankProfile(labels.name);
  return {
    ...base,
    name: labels.name,
    vehicle: labels.vehicle ?? base.vehicle,
    sensor: labels.sensor ?? base.sensor,
    heading: heading.source,
    axes: heading.axes,
    fieldUnit: heading.fieldUnit ?? null,
    provenance: {
      ...base.provenance,
      createdUtc: labels.createdUtc,
      inputs: [...new Set([...base.provenance.inputs, ...labels.inputs])].slice(-MOST_INPUTS_NAMED),
      simulated: labels.simulated || base.provenance.simulated,
    },
  };
}

function known(value: number | undefined): number | null {
  return value === undefined || Number.isNaN(value) ? null : value;
}
