import type { OpenedRecording } from '../../shared/contract/catalogue.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { chooseTrack, positionTrack } from '../../shared/drive/tracks/choose-track.ts';
import { firstIndexFrom } from '../../shared/math/series/sampling.ts';
import { joinRows, sliceRows, type Table } from '../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../shared/model/compass.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { TRACK_METHODS } from '../../shared/model/track.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Reel } from './playback.ts';

/** So that the last row lies before the end. */
const TAIL_S = 0.001;

/** Replays imported files. They have no arrival times, so their decoded rows are played rather than their bytes. */
export function driveReel({ recording: { name }, drive }: OpenedRecording): Reel {
  const { otherCompasses = [], inertial = [], simulated } = drive;
  const compass = drive.alignment === 'none' && Object.keys(drive.tracks).length > 0 ? null : drive.compass;
  const best = bestOf(drive);
  const tracks = { ...drive.tracks, position: positionTrack(drive), best: best?.track };
  const times = [...Object.values(drive.tracks), compass?.samples].flatMap((table) =>
    table?.length ? table.timeS : [],
  );
  if (times.length === 0) throw new UserError(`${name} holds no fixes and no headings, so there is nothing to replay.`);
  const startS = Math.min(...times.map((timesS) => timesS[0]));
  let takenS = 0;

  function fixBefore(timeS: number): LiveUpdate['fix'] {
    const track = best?.track;
    const row = track ? firstIndexFrom(track.timeS, timeS) - 1 : -1;
    if (!track || row < 0) return null;
    const utcS = drive.dated ? track.timeS[row] : Number.NaN;
    return { quality: track.quality[row], satellites: track.satellites[row], hdop: Number.NaN, utcS };
  }

  return {
    name,
    simulated,
    startS,
    durationS: Math.max(...times.map((timesS) => timesS[timesS.length - 1])) - startS + TAIL_S,
    // Those of an imported table have no id, since they are not stored as markers.
    markers: drive.markers.map((marker, index) => ({ id: -1 - index, ...marker })),
    channels: [],
    positionS: 0,
    nowS() {
      return startS + this.positionS;
    },
    rewind(positionS) {
      this.positionS = takenS = positionS;
    },
    playUntil(positionS) {
      this.positionS = positionS;
    },
    take() {
      const [fromS, untilS] = [startS + takenS, this.nowS()];
      takenS = this.positionS;
      const newRows = <Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> =>
        sliceRows(table, firstIndexFrom(table.timeS, fromS), firstIndexFrom(table.timeS, untilS));
      const rows = TRACK_METHODS.flatMap((each) => (tracks[each] ? [[each, newRows(tracks[each])] as const] : []));
      const isPaired = ({ alignment }: Pick<Drive, 'alignment'>): boolean => alignment !== 'none';
      return {
        tracks: Object.fromEntries(rows.filter(([, track]) => track.length > 0)),
        bestMethod: best?.method ?? null,
        waiting: drive.unavailable,
        compassSamples: compass ? newRows(compass.samples) : joinRows(COMPASS_COLUMNS, []),
        compassSource: compass?.source ?? null,
        otherCompasses: otherCompasses
          .filter(isPaired)
          .map(({ source, samples }) => ({ source, samples: newRows(samples) })),
        inertial: inertial.filter(isPaired).map(({ source, samples }) => ({ source, samples: newRows(samples) })),
        fix: fixBefore(untilS),
        sky: null,
        variationDeg: drive.variationDeg,
        missedWeekRollovers: 0,
        simulated,
        warnings: drive.warnings,
      };
    },
  };
}

/** A compass alone is replayed too. */
function bestOf(drive: Drive): ReturnType<typeof chooseTrack> | undefined {
  try {
    return chooseTrack(drive, 'best');
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
