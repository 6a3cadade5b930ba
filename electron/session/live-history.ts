import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { joinRows, type Table } from '../../shared/math/series/table.ts';
import { COMPASS_COLUMNS, type CompassColumn } from '../../shared/model/compass.ts';
import { INERTIAL_COLUMNS, type InertialColumn } from '../../shared/model/inertial.ts';
import type { CompassSource, InertialSource } from '../../shared/model/sink.ts';
import { type LiveMethod, TRACK_COLUMNS, type TrackColumn } from '../../shared/model/track.ts';

/** Two hours of a receiver at 10 Hz, and of a compass at 25 Hz. Each table then takes about 10 MB. */
const MOST_TRACK_ROWS = 72_000;
const MOST_COMPASS_ROWS = 180_000;
/** An update holds a row or two, and so many small tables would cost far more than their rows. */
const PIECES_PER_BLOCK = 128;

/** The recent updates as one, for a window that loads late or again. */
export class LiveHistory {
  private readonly tracks = new Map<LiveMethod, RecentRows<TrackColumn>>();
  private readonly compasses = new RecentSources<CompassSource, CompassColumn>(COMPASS_COLUMNS);
  private readonly inertial = new RecentSources<InertialSource, InertialColumn>(INERTIAL_COLUMNS);
  private latest: LiveUpdate | undefined;

  add(update: LiveUpdate): void {
    for (const [method, track] of Object.entries(update.tracks) as [LiveMethod, Table<TrackColumn>][]) {
      const rows = this.tracks.get(method) ?? new RecentRows(TRACK_COLUMNS, MOST_TRACK_ROWS);
      this.tracks.set(method, rows);
      rows.add(track);
    }
    const { compassSource, compassSamples, otherCompasses = [], inertial = [] } = update;
    this.compasses.add(
      compassSource ? [{ source: compassSource, samples: compassSamples }, ...otherCompasses] : otherCompasses,
    );
    this.inertial.add(inertial);
    this.latest = { ...update, sky: update.sky ?? this.latest?.sky ?? null };
  }

  keepSources(isKept: (name: string) => boolean): void {
    for (const { byName } of [this.compasses, this.inertial])
      for (const name of byName.keys()) if (!isKept(name)) byName.delete(name);
    if (this.latest?.compassSource && !isKept(this.latest.compassSource.name))
      this.latest = { ...this.latest, compassSource: null };
  }

  merged(): LiveUpdate | undefined {
    const tracks = Object.fromEntries([...this.tracks].map(([method, rows]) => [method, rows.table()]));
    const compasses = this.compasses.all();
    const chosen = compasses.find(({ source }) => source.name === this.latest?.compassSource?.name);
    const compassSamples = chosen?.samples ?? joinRows(COMPASS_COLUMNS, []);
    const otherCompasses = compasses.filter((compass) => compass !== chosen);
    return this.latest && { ...this.latest, tracks, compassSamples, otherCompasses, inertial: this.inertial.all() };
  }
}

/** Kept by name, so that no sensor's past is blended with another's when the choice changes. */
class RecentSources<Source extends { name: string }, Column extends string> {
  private readonly columns: readonly Column[];
  readonly byName = new Map<string, { source: Source; rows: RecentRows<Column> }>();

  constructor(columns: readonly Column[]) {
    this.columns = columns;
  }

  add(sensors: { source: Source; samples: Table<Column> }[]): void {
    for (const { source, samples } of sensors) {
      const rows = this.byName.get(source.name)?.rows ?? new RecentRows(this.columns, MOST_COMPASS_ROWS);
      this.byName.set(source.name, { source, rows });
      rows.add(samples);
    }
  }

  all(): { source: Source; samples: Table<Column> }[] {
    return [...this.byName.values()].map(({ source, rows }) => ({ source, samples: rows.table() }));
  }
}

class RecentRows<Column extends string> {
  private readonly columns: readonly Column[];
  private readonly mostRows: number;
  private readonly blocks: Table<Column>[] = [];
  private pieces: Table<Column>[] = [];
  private rows = 0;

  constructor(columns: readonly Column[], mostRows: number) {
    this.columns = columns;
    this.mostRows = mostRows;
  }

  add(table: Table<Column>): void {
    if (table.length === 0) return;
    this.pieces.push(table);
    this.rows += table.length;
    if (this.pieces.length < PIECES_PER_BLOCK) return;
    this.blocks.push(joinRows(this.columns, this.pieces));
    this.pieces = [];
    while (this.rows - this.blocks[0].length >= this.mostRows) this.rows -= this.blocks.shift()?.length ?? 0;
  }

  table(): Table<Column> {
    return joinRows(this.columns, [...this.blocks, ...this.pieces]);
  }
}
