import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { type LiveMethod, type Method, TRACK_COLUMNS, type Track } from '../../../shared/records/track.ts';
import { firstIndexFrom } from '../../../shared/series/sampling.ts';
import { sliceRows, TableBuilder } from '../../../shared/series/table.ts';

const NO_ROWS = new TableBuilder(TRACK_COLUMNS).toTable();

/** Follows one velocity method through live updates. For `filter`, it gives the rows that go into it. */
export class LiveTrack {
  readonly method: LiveMethod;
  /** Why it gives nothing at present, or null. */
  waiting: string | null = null;
  private lastS = Number.NEGATIVE_INFINITY;

  /** Smoothing looks ahead, so live it comes to the filter. */
  constructor(chosen: Method) {
    this.method = chosen === 'smooth' ? 'filter' : chosen;
  }

  /** The update's new rows. Their times rise also when the decoder starts anew. */
  take({ tracks, waiting }: LiveUpdate): Track {
    const isFiltered = this.method === 'filter';
    this.waiting = waiting[this.method === 'filter' ? 'best' : this.method] ?? null;
    const track = tracks[this.method] ?? (isFiltered ? tracks.best : undefined) ?? NO_ROWS;
    let start = firstIndexFrom(track.timeS, this.lastS);
    if (track.timeS[start] === this.lastS) start++;
    this.lastS = Math.max(this.lastS, track.timeS.at(-1) ?? this.lastS);
    return sliceRows(track, start, track.length);
  }
}
