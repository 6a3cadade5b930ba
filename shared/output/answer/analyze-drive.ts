import { bounceOf } from '../../analysis/evidence/platform.ts';
import { flightOf } from '../../analysis/flight/fit-flight.ts';
import type { Comparable } from '../../analysis/pairing/north-and-axes.ts';
import type { Analysis } from '../../analysis/types/analysis.ts';
import { ATTITUDE } from '../../analysis/types/flight.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { withoutMotorField } from '../../compass/heading.ts';
import { trackByMethod } from '../../drive/track-by-method.ts';
import type { Compass } from '../../model/compass.ts';
import { type Drive, refusal } from '../../model/drive.ts';
import type { Method } from '../../model/track.ts';
import { canGiveAttitude } from '../../reference/attitude/attitude.ts';
import { gyroTurning } from '../../reference/gyro/gyro-turning.ts';
import { headingReference } from '../../reference/reference.ts';
import { orUserError, UserError } from '../../text/user-error.ts';
import { isAboutCompassChoice } from '../wording/flight.ts';
import { analyzeFlight, platformByAttitude } from './analyze-flight.ts';
import { analyzeTrack } from './analyze-track.ts';
import { chooseReference } from './reference-heading.ts';

/** Throws a `UserError` that says which is missing: the GNSS, the compass, a common clock or movement. */
export function analyzeDrive(drive: Drive, settings: AnalysisSettings): Analysis {
  const { referenceHeading } = settings;
  const isSource = referenceHeading !== null && referenceHeading !== ATTITUDE;
  const chosen = !isSource ? null : namingInputs(drive, () => chooseReference(drive, referenceHeading));
  const compared = withoutMotorField(chosen?.drive ?? drive, settings.profile);
  const byAzimuth = comparableOf(compared, settings.method);
  const input = chosen ? { ...byAzimuth, reference: headingReference(byAzimuth.track, chosen.reference) } : byAzimuth;
  const analysis = namingInputs(drive, () => {
    const platform = platformByAttitude(drive, input, settings);
    return platform ? analyzeFlight(drive, input, settings, platform) : analyzeTrack(input, settings);
  });
  // A flight's answer is about every compass, and not only the chosen one.
  const ofDrive = compared.warnings.filter((warning) => !analysis.flight || !isAboutCompassChoice(warning));
  return { ...analysis, warnings: [...ofDrive, ...analysis.warnings] };
}

/** Does the slow part of a flight's analysis beforehand, with progress. `onProgress` may throw to cancel. */
export function prepareFlight(drive: Drive, settings: AnalysisSettings, onProgress?: (share: number) => void): void {
  if (!drive.compass || drive.alignment === 'none' || !drive.inertial?.some(canGiveAttitude)) return;
  // The analysis itself says what is wrong.
  orUserError(() => {
    const input = comparableOf(drive, settings.method);
    if (platformByAttitude(drive, input, settings)) flightOf(drive, input.track, settings, onProgress);
  });
}

/** Puts the names of the drive's inputs before the message of a `UserError`. */
export function namingInputs<Result>(drive: Drive, work: () => Result): Result {
  const result = orUserError(work);
  if (result instanceof UserError) throw refusal(drive, `${result.message[0].toLowerCase()}${result.message.slice(1)}`);
  return result;
}

export function comparableOf(drive: Drive, method: Method): Comparable {
  const chosen = trackByMethod(drive, method);
  const compass = compassOf(drive);
  if (drive.alignment === 'none') {
    throw refusal(
      drive,
      'the GNSS and the compass have no common clock, so they cannot be paired. Log both into one file, or give each a time stamp on every line.',
    );
  }
  const gyro = gyroTurning(drive);
  const utcS = drive.dated ? chosen.track.timeS[chosen.track.length >> 1] : Number.NaN;
  const { variationDeg, timeSteps, readings, platform, inertial = [] } = drive;
  const logged = { compass, gyro, variationDeg, timeSteps, readings, platform };
  return { ...chosen, ...logged, utcS, startS: startOf(drive), bounceMps2: bounceOf(inertial) };
}

/** The first epoch, or the first compass sample where no epoch shares its clock. */
export function startOf({ tracks, compass, alignment }: Drive): number {
  const startsS = Object.values(tracks).flatMap((track) => track.timeS[0] ?? []);
  return startsS.length > 0 && (alignment !== 'none' || !compass)
    ? Math.min(...startsS)
    : (compass?.samples.timeS[0] ?? 0);
}

export function compassOf(drive: Drive): Compass {
  if (drive.compass) return drive.compass;
  // A table's column may have been taken for the course, and the warning that says so would be lost.
  const remedy =
    drive.warnings.find((warning) => warning.includes('(--map heading=')) ??
    "Add the compass's log, name its column in a table (--map heading=COLUMN), or take the GNSS azimuth by itself (azimuth solve).";
  throw refusal(drive, `there is no compass heading. ${remedy}`);
}
