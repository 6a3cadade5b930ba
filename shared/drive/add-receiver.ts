import { nearestRow } from '../math/series/sampling.ts';
import { hasKnownValue, joinRows } from '../math/series/table.ts';
import { withRisingTimes } from '../math/series/time-order.ts';
import type { CompassTable } from '../model/compass.ts';
import type { Drive, Reception } from '../model/drive.ts';
import { TRACK_COLUMNS, type Track } from '../model/track.ts';
import { checkReceiver } from './checks/check-receiver.ts';
import { compassArbiter } from './checks/heading-convention.ts';
import { MOST_LEAP_SECONDS } from './checks/time-steps.ts';
import type { ReceiverPart } from './parts/parts.ts';
import { coversEnough, positionTrack, trackWithPositions } from './tracks/choose-track.ts';

const NOTABLE_REPEAT_SHARE = 0.02;
/** Where logs overlap, an epoch at the edge of one may lack a message. */
const MOST_UNEQUAL_SHARE = 0.2;
const MOVING_MPS = 1;
/** A receiver that gives a course for less than this share of its moving epochs is no source of azimuths. */
const LEAST_COURSE_SHARE = 0.5;

/** Adds the receiver's own track, checked against its positions, and says why any method has none. */
export function addReceiver(
  drive: Drive,
  stated: ReceiverPart[],
  epochsWithoutFix: number,
  headings: () => CompassTable | undefined = () => undefined,
): void {
  const { tracks, unavailable } = drive;
  const checked = stated.map((part) => checkReceiver(part, compassArbiter(headings)));
  drive.warnings.push(...checked.flatMap(({ warnings }) => warnings));
  const parts = checked.map(({ part }) => part);
  if (parts.length > 0) addTrack(drive, parts);
  drive.reception = receptionOf(parts) ?? drive.reception;

  const positions = trackWithPositions(drive);
  const epochs = tracks.receiver?.length ?? 0;
  if (positions && !coversEnough(tracks.best, epochs)) {
    const hasSpeed = coversEnough(tracks.receiver, epochs);
    const lacksCourse = hasSpeed && tracks.receiver && !givesCourse(tracks.receiver);
    if (!hasSpeed || lacksCourse) tracks.position = positionTrack(drive);
    if (lacksCourse)
      drive.warnings.push('The receiver gives a speed but no course, so the azimuth comes from its positions.');
  }

  const noFix =
    epochsWithoutFix > 0
      ? `the receiver had no fix in any of its ${epochsWithoutFix} epochs. Record with a clear view of the sky.`
      : "there are no GNSS fixes. Add the receiver's log (NMEA, UBX, RTCM, RINEX or a table).";
  if (!positions) unavailable.position = unavailable.best ?? noFix;
  if (!tracks.best) unavailable.best ??= noFix;
  if (tracks.receiver && hasKnownValue(tracks.receiver.speedMps)) return;
  unavailable.receiver = positions
    ? 'the receiver reports no velocity of its own (RMC, VTG or NAV-PVT). Use the method best or position.'
    : noFix;
}

function addTrack(drive: Drive, parts: ReceiverPart[]): void {
  const tables = parts.map(({ rows }) => rows).sort((a, b) => a.timeS[0] - b.timeS[0]);
  const asSent = joinRows(TRACK_COLUMNS, tables);
  const track = withRisingTimes(asSent);
  drive.tracks.receiver = track;
  const repeats = asSent.length - track.length;
  if (repeats > 0) drive.tally.skipped['epoch that repeats a time'] = { count: repeats, bytes: 0 };
  const { timeS } = asSent;
  const row = track === asSent ? -1 : timeS.findIndex((eachS, i) => eachS < timeS[i - 1] - 1);
  if (row < 0) {
    if (repeats > NOTABLE_REPEAT_SHARE * asSent.length)
      drive.warnings.push(`${repeats} of ${asSent.length} epochs have the same time as another, and were left out.`);
    return;
  }
  const isCopy = (i: number): boolean => {
    const kept = nearestRow(track.timeS, timeS[i]);
    return Object.is(track.latDeg[kept], asSent.latDeg[i]) && Object.is(track.speedMps[kept], asSent.speedMps[i]);
  };
  // A parked receiver that steps its clock repeats its values too.
  const isJoint =
    parts.length > 1 || asSent.speedMps[row] >= MOVING_MPS || timeS[row - 1] - timeS[row] > MOST_LEAP_SECONDS;
  if (repeats > 0 && isJoint && timeS.filter((_, i) => !isCopy(i)).length <= MOST_UNEQUAL_SHARE * repeats) {
    drive.warnings.push(`The logs overlap by ${repeats} epochs. Each counts once.`);
    return;
  }
  drive.timeSteps?.push({ timeS: timeS[row], stepS: timeS[row] - timeS[row - 1], followed: false });
  const dropped = repeats > 0 ? `, and ${repeats} that repeat a time were left out` : '';
  drive.warnings.push(`The receiver's time steps backwards. Its epochs were put in order${dropped}.`);
}

function givesCourse({ length, speedMps, veMps }: Track): boolean {
  let [moving, directed] = [0, 0];
  for (let row = 0; row < length; row++) {
    if (!(speedMps[row] >= MOVING_MPS)) continue;
    moving++;
    if (!Number.isNaN(veMps[row])) directed++;
  }
  return directed >= LEAST_COURSE_SHARE * moving;
}

function receptionOf(parts: ReceiverPart[]): Reception | undefined {
  const tables = parts.map(({ rows }) => rows);
  if (!tables.some(({ hdop, cn0DbHz }) => hasKnownValue(hdop) || hasKnownValue(cn0DbHz))) return undefined;
  return withRisingTimes(joinRows(['timeS', 'hdop', 'cn0DbHz'], tables));
}
