import { AzimuthFilter } from '../../../shared/azimuth/filter/azimuth-filter.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { rowAt, TableBuilder } from '../../../shared/math/series/table.ts';
import { rowsAfter } from '../../../shared/math/series/timed-rows.ts';
import { type LiveMethod, type Method, TRACK_COLUMNS, type Track } from '../../../shared/model/track.ts';

const NO_ROWS = new TableBuilder(TRACK_COLUMNS).toTable();

/** Follows one velocity method through live updates. What is shown differs from what was measured only for `filter`. */
export class LiveTrack {
  readonly method: LiveMethod;
  /** Why it gives nothing at present, or null. */
  waiting: string | null = null;
  private readonly filter: AzimuthFilter | null;
  private measuredToS = Number.NEGATIVE_INFINITY;
  private filteredToS = Number.NEGATIVE_INFINITY;

  /** Smoothing looks ahead, so live it comes to the filter. */
  constructor(chosen: Method) {
    this.method = chosen === 'smooth' ? 'filter' : chosen;
    this.filter = this.method === 'filter' ? new AzimuthFilter() : null;
  }

  /** The update's new rows. Their times rise also when the decoder starts anew. */
  take({ tracks, waiting }: LiveUpdate): { measured: Track; shown: Track } {
    const method = this.filter ? 'best' : this.method;
    this.waiting = waiting[method] ?? null;
    const measured = rowsAfter(tracks[method] ?? NO_ROWS, this.measuredToS);
    this.measuredToS = measured.timeS.at(-1) ?? this.measuredToS;
    if (!this.filter) return { measured, shown: measured };
    const rows = rowsAfter(tracks.filter ?? tracks.best ?? NO_ROWS, this.filteredToS);
    this.filteredToS = rows.timeS.at(-1) ?? this.filteredToS;
    const filtered = new TableBuilder(TRACK_COLUMNS);
    for (let i = 0; i < rows.length; i++) filtered.push(this.filter.push(rowAt(rows, i)));
    return { measured, shown: filtered.toTable() };
  }
}
