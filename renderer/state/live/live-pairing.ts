import { headingsAt } from '../../../shared/math/series/angle-series.ts';
import { firstIndexFrom } from '../../../shared/math/series/sampling.ts';
import { joinRows, sliceRows, type Table, TableBuilder } from '../../../shared/math/series/table.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn } from '../../../shared/model/track.ts';

/** How long an epoch waits for the compass sample after it, before it goes on without a heading. */
const LONGEST_WAIT_S = 5;
/** Enough earlier samples to tell the compass's usual interval from a gap. */
const CONTEXT_SAMPLES = 32;

/** Epochs with the heading at their time, which is NaN where the compass gave none. */
export type PairedEpochs = Table<PairedColumn>;
export type PairedColumn = TrackColumn | 'headingDeg';

/** Holds each epoch until the compass has passed its time, so that it is paired as it would be offline. */
export class LivePairing {
  private waiting: Track = new TableBuilder(TRACK_COLUMNS).toTable();

  take(epochs: Track, headings: Table<'timeS' | 'headingDeg'>, latencyS: number, nowS: number): PairedEpochs {
    const all = epochs.length > 0 ? joinRows(TRACK_COLUMNS, [this.waiting, epochs]) : this.waiting;
    const compassS = Math.max(headings.timeS.at(-1) ?? Number.NEGATIVE_INFINITY, nowS - LONGEST_WAIT_S);
    const ready = sliceRows(all, 0, firstIndexFrom(all.timeS, compassS + latencyS));
    this.waiting = sliceRows(all, ready.length, all.length);
    if (ready.length === 0) return { ...ready, headingDeg: new Float64Array() };
    const start = Math.max(0, firstIndexFrom(headings.timeS, ready.timeS[0] - latencyS) - CONTEXT_SAMPLES);
    const recent = sliceRows(headings, start, headings.length);
    return { ...ready, headingDeg: headingsAt(ready.timeS, recent.timeS, recent.headingDeg, latencyS) };
  }
}
