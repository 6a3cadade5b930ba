import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { joinRows, type Table } from '../../shared/math/series/table.ts';
import { COMPASS_COLUMNS, type CompassColumn } from '../../shared/model/compass.ts';
import { INERTIAL_COLUMNS, type InertialColumn } from '../../shared/model/inertial.ts';
import type { CompassSource, InertialSource } from '../../shared/model/sink.ts';
import { TRACK_COLUMNS } from '../../shared/model/track.ts';

/** Two hours of a receiver at 10 Hz, and of a compass at 25 Hz. Each table then takes about 10 MB. */
const MOST_TRACK_ROWS = 72_000;
const MOST_COMPASS_ROWS = 180_000;
/** An update holds a row or two, and so many small tables would cost far more than their rows. */
const PIECES_PER_BLOCK = 128;

/** The recent updates as one, for a window that loads late or again. */
export class LiveHistory {
  private readonly tracks = new RecentRows(TRACK_COLUMNS, MOST_TRACK_ROWS);
  private readonly compasses = new RecentRows<CompassSource, CompassColumn>(COMPASS_COLUMNS, MOST_COMPASS_ROWS);
  private readonly inertial = new RecentRows<InertialSource, InertialColumn>(INERTIAL_COLUMNS, MOST_COMPASS_ROWS);
  private latest: LiveUpdate | undefined;

  add(update: LiveUpdate): void {
    const { tracks, compassSource, compassSamples, otherCompasses = [], inertial = [] } = update;
    for (const [name, track] of Object.entries(tracks)) this.tracks.add({ name }, track);
    if (compassSource) this.compasses.add(compassSource, compassSamples);
    for (const { source, samples } of otherCompasses) this.compasses.add(source, samples);
    for (const { source, samples } of inertial) this.inertial.add(source, samples);
    this.latest = { ...update, sky: update.sky ?? this.latest?.sky ?? null };
  }

  keepSources(isKept: (name: string) => boolean): void {
    for (const { byName } of [this.compasses, this.inertial])
      for (const name of byName.keys()) if (!isKept(name)) byName.delete(name);
    if (this.latest?.compassSource && !isKept(this.latest.compassSource.name))
      this.latest = { ...this.latest, compassSource: null };
  }

  merged(): LiveUpdate | undefined {
    const tracks = Object.fromEntries(this.tracks.all().map(({ source, samples }) => [source.name, samples]));
    const compasses = this.compasses.all();
    const chosen = compasses.find(({ source }) => source.name === this.latest?.compassSource?.name);
    const compassSamples = chosen?.samples ?? joinRows(COMPASS_COLUMNS, []);
    const otherCompasses = compasses.filter((compass) => compass !== chosen);
    return this.latest && { ...this.latest, tracks, compassSamples, otherCompasses, inertial: this.inertial.all() };
  }
}

/** Kept by name, so that no sensor's past is blended with another's when the choice changes. */
class RecentRows<Source extends { name: string }, Column extends string> {
  readonly byName = new Map<
    string,
    { source: Source; blocks: Table<Column>[]; pieces: Table<Column>[]; rows: number }
  >();
  private readonly columns: readonly Column[];
  private readonly mostRows: number;

  constructor(columns: readonly Column[], mostRows: number) {
    this.columns = columns;
    this.mostRows = mostRows;
  }

  add(source: Source, table: Table<Column>): void {
    const kept = { blocks: [], pieces: [], rows: 0, ...this.byName.get(source.name), source };
    this.byName.set(source.name, kept);
    if (table.length === 0) return;
    kept.pieces.push(table);
    kept.rows += table.length;
    if (kept.pieces.length < PIECES_PER_BLOCK) return;
    kept.blocks.push(joinRows(this.columns, kept.pieces.splice(0)));
    while (kept.rows - kept.blocks[0].length >= this.mostRows) kept.rows -= kept.blocks.shift()?.length ?? 0;
  }

  all(): { source: Source; samples: Table<Column> }[] {
    return [...this.byName.values()].map(({ source, blocks, pieces }) => ({
      source,
      samples: joinRows(this.columns, [...blocks, ...pieces]),
    }));
  }
}
