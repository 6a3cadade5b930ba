import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { rowAt, type Table, TableBuilder } from '../../../../shared/math/series/table.ts';
import { rowsAfter } from '../../../../shared/math/series/timed-rows.ts';
import { COMPASS_COLUMNS, type CompassTable } from '../../../../shared/model/compass.ts';
import { TRACK_COLUMNS, type Track } from '../../../../shared/model/track.ts';

/** The epochs and compass samples of one span of time. Rows that are offered again are taken once. */
export class Capture {
  readonly span: TimeSpan;
  readonly track = new TableBuilder(TRACK_COLUMNS);
  readonly samples = new TableBuilder(COMPASS_COLUMNS);
  private readonly throughS = new Map<object, number>();

  constructor(span: TimeSpan) {
    this.span = span;
  }

  add(epochs: Track, samples: CompassTable): void {
    this.copy(epochs, this.track);
    this.copy(samples, this.samples);
  }

  private copy<Column extends string>(from: Table<Column | 'timeS'>, to: TableBuilder<Column | 'timeS'>): void {
    const fresh = rowsAfter(from, this.throughS.get(to) ?? this.span.startS);
    for (let i = 0; i < fresh.length && fresh.timeS[i] <= this.span.endS; i++) {
      to.push(rowAt(fresh, i));
      this.throughS.set(to, fresh.timeS[i]);
    }
  }
}
