import type { z } from 'zod';
import type { Analysis, SourceResult } from '../shared/analysis/types/analysis.ts';
import { analysisSettings, type analysisSettingsSchema } from '../shared/analysis/types/settings.ts';
import { buildDrive } from '../shared/drive/build-drive.ts';
import { trackByMethod } from '../shared/drive/track-by-method.ts';
import type { Drive, DriveOptions } from '../shared/model/drive.ts';
import type { Method, Track } from '../shared/model/track.ts';
import { analyzeDrive } from '../shared/output/answer/analyze-drive.ts';
import { calibrateDrive, type StationaryCalibration } from '../shared/output/answer/calibrate-drive.ts';
import { compareSources } from '../shared/output/answer/compare-sources.ts';
import { openInputs } from './import/open-inputs.ts';
import type { OpenOptions } from './import/opened-input.ts';
import { smoothOnTwoCores } from './import/smoothing-thread.ts';

export { UserError } from '../shared/text/user-error.ts';
export type { Analysis, Drive, Method, SourceResult, StationaryCalibration, Track };

export type DecodeOptions = DriveOptions & OpenOptions;

/** What is left out has the default of the `analyze` command. */
export type Settings = z.input<typeof analysisSettingsSchema>;

/** Reads any mix of logs, tables and recordings, recognised by content, into one drive. */
export async function decode(files: string | string[], options: DecodeOptions = {}): Promise<Drive> {
  smoothOnTwoCores();
  const inputs = await openInputs([files].flat(), options);
  const stored = inputs.find(({ recording }) => recording)?.recording?.choices;
  return buildDrive(inputs, { ...stored, ...options });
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
  const analysis = analyzeDrive(drive, analysisSettings(settings));
  return { ...analysis, sources: compareSources(drive, analysis) };
}
