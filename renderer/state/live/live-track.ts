import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { type Method, TRACK_COLUMNS, type Track } from '../../../shared/records/track.ts';
import { firstIndexFrom } from '../../../shared/series/sampling.ts';
import { sliceRows, TableBuilder } from '../../../shared/series/table.ts';

const NO_ROWS = new TableBuilder(TRACK_COLUMNS).toTable();

/** Follows one velocity method through live updates. For `filter`, it gives the rows that go into it. */
export class LiveTrack {
  /** What the chosen method comes to at present. */
  method: Method;
  /** Why it gives nothing at present, or null. */
  waiting: string | null = null;
  private readonly chosen: Method;
  private lastS = Number.NEGATIVE_INFINITY;

  constructor(chosen: Method) {
    this.chosen = chosen;
    this.method = chosen;
  }

  /** The update's new rows. Their times rise also when `best` moves to a method that lags. */
  take(update: LiveUpdate): Track {
    const source = this.chosen === 'best' || this.chosen === 'filter' ? (update.bestMethod ?? 'best') : this.chosen;
    if (this.chosen === 'best') this.method = source;
    this.waiting = update.waiting[source] ?? null;
    const track = update.tracks[source] ?? NO_ROWS;
    let start = firstIndexFrom(track.timeS, this.lastS);
    if (track.timeS[start] === this.lastS) start++;
    this.lastS = Math.max(this.lastS, track.timeS.at(-1) ?? this.lastS);
    return sliceRows(track, start, track.length);
  }
}
