import type { OpenedRecording } from '../../shared/contract/catalogue.ts';
import type { LiveMarker } from '../../shared/contract/session.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { chooseTrack, positionTrack } from '../../shared/drive/tracks/choose-track.ts';
import { firstIndexFrom } from '../../shared/math/series/sampling.ts';
import { joinRows, sliceRows, type Table } from '../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../shared/model/compass.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { TRACK_METHODS, type TrackMethod } from '../../shared/model/track.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Reel } from './playback.ts';

/** So that the last row lies before the end. */
const TAIL_S = 0.001;

/** Replays imported files. They have no arrival times, so their decoded rows are played rather than their bytes. */
export class DriveReel implements Reel {
  readonly name: string;
  readonly simulated: boolean;
  readonly startS: number;
  readonly durationS: number;
  readonly markers: LiveMarker[];
  readonly channels = [];
  positionS = 0;
  private readonly drive: Drive;
  private readonly bestMethod: TrackMethod | null;
  private takenS = 0;

  constructor({ recording: { name }, drive }: OpenedRecording) {
    const unpaired = drive.alignment === 'none' && Object.keys(drive.tracks).length > 0;
    const best = bestOf(drive);
    const tracks = { ...drive.tracks, position: positionTrack(drive), best: best?.track };
    this.bestMethod = best?.method ?? null;
    this.drive = { ...drive, tracks, compass: unpaired ? null : drive.compass };
    const tables = [...Object.values(drive.tracks), this.drive.compass?.samples].flatMap((table) =>
      table?.length ? table.timeS : [],
    );
    if (tables.length === 0)
      throw new UserError(`${name} holds no fixes and no headings, so there is nothing to replay.`);
    this.name = name;
    this.simulated = drive.simulated;
    this.startS = Math.min(...tables.map((timesS) => timesS[0]));
    this.durationS = Math.max(...tables.map((timesS) => timesS[timesS.length - 1])) - this.startS + TAIL_S;
    // Those of an imported table have no id, since they are not stored as markers.
    this.markers = drive.markers.map((marker, index) => ({ id: -1 - index, ...marker }));
  }

  rewind(positionS: number): void {
    this.positionS = this.takenS = positionS;
  }

  playUntil(positionS: number): void {
    this.positionS = positionS;
  }

  take(): LiveUpdate {
    const { tracks, compass, otherCompasses = [], inertial = [], unavailable, variationDeg, warnings } = this.drive;
    const [fromS, untilS] = [this.startS + this.takenS, this.startS + this.positionS];
    this.takenS = this.positionS;
    const newRows = <Column extends string>(table: Table<Column | 'timeS'>): Table<Column | 'timeS'> =>
      sliceRows(table, firstIndexFrom(table.timeS, fromS), firstIndexFrom(table.timeS, untilS));
    const rows = TRACK_METHODS.flatMap((method) =>
      tracks[method] ? [[method, newRows(tracks[method])] as const] : [],
    );
    const { bestMethod } = this;
    const isPaired = ({ alignment }: Pick<Drive, 'alignment'>): boolean => alignment !== 'none';
    return {
      tracks: Object.fromEntries(rows.filter(([, track]) => track.length > 0)),
      bestMethod,
      waiting: unavailable,
      compassSamples: compass ? newRows(compass.samples) : joinRows(COMPASS_COLUMNS, []),
      compassSource: compass?.source ?? null,
      otherCompasses: otherCompasses
        .filter(isPaired)
        .map(({ source, samples }) => ({ source, samples: newRows(samples) })),
      inertial: inertial.filter(isPaired).map(({ source, samples }) => ({ source, samples: newRows(samples) })),
      fix: this.fixBefore(untilS),
      sky: null,
      variationDeg,
      missedWeekRollovers: 0,
      simulated: this.simulated,
      warnings,
    };
  }

  private fixBefore(timeS: number): LiveUpdate['fix'] {
    const track = this.drive.tracks.best;
    const row = track ? firstIndexFrom(track.timeS, timeS) - 1 : -1;
    if (!track || row < 0) return null;
    const utcS = this.drive.dated ? track.timeS[row] : Number.NaN;
    return { quality: track.quality[row], satellites: track.satellites[row], hdop: Number.NaN, utcS };
  }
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
