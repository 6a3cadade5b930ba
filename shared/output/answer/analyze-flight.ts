import { analyse, movingSignals, pair } from '../../analysis/analyse.ts';
import { voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import { cause } from '../../analysis/evidence/cause.ts';
import { choosePlatform } from '../../analysis/evidence/platform.ts';
import { analyseFlight, attitudeReference, NO_MOUNTING } from '../../analysis/flight/analyse-flight.ts';
import { flightOf } from '../../analysis/flight/fit-flight.ts';
import type { Comparable } from '../../analysis/pairing/north-and-axes.ts';
import type { Analysis, Platform } from '../../analysis/types/analysis.ts';
import { ATTITUDE, fitOf } from '../../analysis/types/flight.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { chooseHeading } from '../../compass/heading.ts';
import type { Drive } from '../../model/drive.ts';
import { type AttitudeSummary, canGiveAttitude } from '../../reference/attitude/attitude.ts';
import { UserError } from '../../text/user-error.ts';
import { flightNotes, noAttitudeText } from '../wording/flight.ts';
import { analyzeTrack, worded } from './analyze-track.ts';

/** The platform, if its compass is to be judged by the attitude. */
export function platformByAttitude(drive: Drive, input: Comparable, settings: AnalysisSettings): Platform | null {
  const { referenceHeading, platform: chosen } = settings;
  if (referenceHeading !== null && referenceHeading !== ATTITUDE) return null;
  const isStated = chosen !== 'auto' || input.platform;
  if (referenceHeading === null && !isStated && !drive.inertial?.some(canGiveAttitude)) return null;
  const platform = choosePlatform(input, chosen, () => movingSignals(input, chooseHeading(input.compass, settings)));
  return referenceHeading === ATTITUDE || platform.kind === 'multirotor' || platform.kind === 'plane' ? platform : null;
}

export function analyzeFlight(
  drive: Drive,
  input: Comparable,
  settings: AnalysisSettings,
  platform: Platform,
): Analysis {
  const { summary, attitude, flight } = flightOf(drive, input.track, settings);
  if (!attitude) return withoutAttitude(input, settings, platform, summary);
  const judged = { ...input, reference: attitudeReference(attitude, input.track) };
  // A profile is tried as it is, and a device's own heading has no three axes.
  const fit =
    settings.profile || settings.heading === 'device'
      ? undefined
      : fitOf({ flight, source: input.compass.source.name });
  const paired = fit && pair(judged, { ...settings, heading: 'field', referenceHeading: ATTITUDE });
  if (!flight || !fit || !paired?.epochs.rows.length) return { ...analyzeTrack(judged, settings), attitude: summary };
  const { figures, causes } = analyseFlight(paired, platform, flight, fit);
  const analysis = worded({ ...figures, attitude: summary }, causes, paired);
  // Only an autopilot's log would have held more.
  const missing = drive.platform === undefined ? [] : flight.missing;
  return { ...analysis, warnings: [...flightNotes({ ...flight, missing }, summary), ...analysis.warnings] };
}

/** A plane still has its course. So has a multirotor with no IMU, as long as it flew nose first. */
function withoutAttitude(
  input: Comparable,
  given: AnalysisSettings,
  { kind }: Platform,
  attitude: AttitudeSummary,
): Analysis {
  const settings = { ...given, referenceHeading: null };
  const [isAsked, hasImu] = [given.referenceHeading === ATTITUDE, attitude.cannotTell !== 'no-imu'];
  if (kind === 'plane' && !isAsked) {
    const analysis = analyzeTrack(input, settings);
    const warning = `The course stands in for the attitude. ${noAttitudeText(attitude)}`;
    return { ...analysis, attitude, warnings: [...(hasImu ? [warning] : []), ...analysis.warnings] };
  }
  const flies = kind === 'multirotor' || kind === 'plane';
  const moving = pair(input, settings);
  const paired = moving.epochs.rows.length > 0 ? moving : pair(input, { ...settings, minSpeedMps: 0 });
  if (paired.epochs.rows.length === 0) throw new UserError(noAttitudeText(attitude, flies));
  const { figures, causes } = analyse(paired);
  const byCourse = { ...figures, attitude, mounting: NO_MOUNTING };
  if (!isAsked && !hasImu && !causes.some(voidsFigures)) return worded(byCourse, causes, paired);
  const sideways = causes.filter((each) => each.kind === 'moves-sideways');
  const unknown = cause('yaw-unknown', 'fault', { evidence: { attitude, flies } });
  const ordered = hasImu || isAsked ? [unknown, ...sideways] : [...sideways, unknown];
  return worded({ ...byCourse, calibrated: null, refined: null }, ordered);
}
