import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { COMPASS_COLUMNS, type CompassColumn } from '../../shared/records/compass.ts';
import { TRACK_COLUMNS, type TrackColumn, type TrackMethod } from '../../shared/records/track.ts';
import { joinRows, type Table } from '../../shared/series/table.ts';

/** Two hours of a receiver at 10 Hz, and of a compass at 25 Hz. Each table then takes about 10 MB. */
const MOST_TRACK_ROWS = 72_000;
const MOST_COMPASS_ROWS = 180_000;
/** An update holds a row or two, and so many small tables would cost far more than their rows. */
const PIECES_PER_BLOCK = 128;

/** The recent updates as one, for a window that loads late or again. */
export class LiveHistory {
  private readonly tracks = new Map<TrackMethod, RecentRows<TrackColumn>>();
  private readonly compass = new RecentRows<CompassColumn>(COMPASS_COLUMNS, MOST_COMPASS_ROWS);
  private latest: LiveUpdate | undefined;

  add(update: LiveUpdate): void {
    for (const [method, track] of Object.entries(update.tracks) as [TrackMethod, Table<TrackColumn>][]) {
      const rows = this.tracks.get(method) ?? new RecentRows(TRACK_COLUMNS, MOST_TRACK_ROWS);
      this.tracks.set(method, rows);
      rows.add(track);
    }
    this.compass.add(update.compassSamples);
    this.latest = { ...update, sky: update.sky ?? this.latest?.sky ?? null };
  }

  merged(): LiveUpdate | undefined {
    const tracks = Object.fromEntries([...this.tracks].map(([method, rows]) => [method, rows.table()]));
    return this.latest && { ...this.latest, tracks, compassSamples: this.compass.table() };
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
