import { basename } from 'node:path';
import type { z } from 'zod';
import type { Analysis, SourceResult } from '../shared/analysis/types/analysis.ts';
import { analysisSettings, type analysisSettingsSchema } from '../shared/analysis/types/settings.ts';
import { type Profile, profileToJson } from '../shared/compass/profile/profile.ts';
import { buildDrive } from '../shared/drive/build-drive.ts';
import { trackByMethod } from '../shared/drive/track-by-method.ts';
import type { Drive, DriveOptions } from '../shared/model/drive.ts';
import type { Method, Track } from '../shared/model/track.ts';
import { type Assessment, assessDrive } from '../shared/output/acceptance/assess-drive.ts';
import { analyzeDrive } from '../shared/output/answer/analyze-drive.ts';
import { calibrateDrive, type StationaryCalibration } from '../shared/output/answer/calibrate-drive.ts';
import { compareSources } from '../shared/output/answer/compare-sources.ts';
import {
  type ProfileLabels,
  profileFromAnalysis,
  profileFromStationary,
} from '../shared/output/answer/fitted-profile.ts';
import type { Correction } from '../shared/output/correction/form/target.ts';
import type { TargetName } from '../shared/output/correction/targets.ts';
import { type CorrectionOptions, writeCorrectionTo } from './export/write-correction.ts';
import { rememberOrigin } from './export/write-decoded.ts';
import { writeOutput } from './files/write-output.ts';
import { openInputs } from './import/open-inputs.ts';
import type { OpenOptions } from './import/opened-input.ts';
import { smoothOnTwoCores } from './import/smoothing-thread.ts';

export { NoCorrection } from '../shared/output/correction/form/promise.ts';
export { UserError } from '../shared/text/user-error.ts';
export { writeExport, writeReport } from './export/write-decoded.ts';
export type {
  Analysis,
  Assessment,
  Correction,
  Drive,
  Method,
  Profile,
  SourceResult,
  StationaryCalibration,
  TargetName,
  Track,
};

export type DecodeOptions = DriveOptions & OpenOptions;

/** What is left out has the default of the `analyze` command. */
export type Settings = z.input<typeof analysisSettingsSchema>;

/** Reads any mix of logs, tables and recordings, recognised by content, into one drive. */
export async function decode(files: string | string[], options: DecodeOptions = {}): Promise<Drive> {
  smoothOnTwoCores();
  const inputs = await openInputs([files].flat(), options);
  const stored = inputs.find(({ recording }) => recording)?.recording?.choices;
  const choices = { ...stored, ...options };
  return rememberOrigin(buildDrive(inputs, choices), { inputs, choices, paths: [files].flat() });
}

/** Position, velocity and azimuth per epoch, as typed columns with NaN for what is unknown. */
export function solve(drive: Drive, method: Method = 'best'): Track {
  return trackByMethod(drive, method).track;
}

/** The compass's sigma, drift and Allan deviation at rest. */
export function calibrate(drive: Drive, settings: Settings = {}): StationaryCalibration {
  return calibrateDrive(drive, analysisSettings(settings));
}

/**
 * GNSS azimuth against compass heading: the figures as installed and after calibration, the findings and the result.
 * `sources` has the same for every heading source of the drive, this one first.
 */
export function compare(drive: Drive, settings: Settings = {}): Analysis & { sources: SourceResult[] } {
  const chosen = analysisSettings(settings);
  // A limit on the receiver counts too: with no reference, it cannot pass. With no compass, the analysis says so.
  const analysis = assessDrive(drive, chosen).analysis ?? analyzeDrive(drive, chosen);
  return { ...analysis, sources: compareSources(drive, analysis) };
}

/** The result against all limits, with the receiver judged by a decoded reference trajectory. It needs no compass. */
export function assess(drive: Drive, settings: Settings = {}, reference?: Drive): Assessment {
  return assessDrive(drive, analysisSettings(settings), reference && solve(reference));
}

/**
 * Writes a correction for the device, and gives it with its promise, `rmsDeg`. With null for the drive it is made from
 * `settings.profile` alone. Throws `NoCorrection`, and writes nothing, when there is none to make.
 */
export async function writeCorrection(
  path: string,
  drive: Drive | null,
  target: TargetName,
  settings: Settings = {},
  options: CorrectionOptions = {},
): Promise<Correction> {
  return writeCorrectionTo(path, target, { drive, settings: analysisSettings(settings) }, options);
}

/** Writes the drive's whole calibration as a profile, and gives it. With no GNSS it holds what `calibrate` measures. */
export function writeProfile(
  path: string,
  drive: Drive,
  settings: Settings = {},
  about: Partial<Pick<ProfileLabels, 'name' | 'vehicle' | 'sensor'>> = {},
): Profile {
  const { inputs, simulated, compass, tracks } = drive;
  const labels = {
    ...about,
    name: about.name ?? basename(path, '.json'),
    inputs,
    simulated,
    createdUtc: new Date().toISOString(),
  };
  const chosen = analysisSettings({ refine: true, ...settings });
  const profile = Object.values(tracks).some(({ length }) => length > 0)
    ? profileFromAnalysis(analyzeDrive(drive, chosen), labels)
    : profileFromStationary(calibrateDrive(drive, chosen), chosen.profile, labels, compass?.source);
  writeOutput(path, profileToJson(profile));
  return profile;
}
