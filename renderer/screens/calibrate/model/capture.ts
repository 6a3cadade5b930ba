import { firstIndexFrom, type TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { rowAt, type Table, TableBuilder } from '../../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS, type CompassTable } from '../../../../shared/model/compass.ts';
import { TRACK_COLUMNS, type Track } from '../../../../shared/model/track.ts';

/** The epochs and compass samples of one span of time. Rows that are offered again are taken once. */
export class Capture {
  readonly span: TimeSpan;
  readonly track = new TableBuilder(TRACK_COLUMNS);
  readonly samples = new TableBuilder(COMPASS_COLUMNS);
  private trackThroughS: number;
  private samplesThroughS: number;

  constructor(span: TimeSpan) {
    this.span = span;
    this.trackThroughS = span.startS;
    this.samplesThroughS = span.startS;
  }

  add(epochs: Track, samples: CompassTable): void {
    this.trackThroughS = this.copy(epochs, this.track, this.trackThroughS);
    this.samplesThroughS = this.copy(samples, this.samples, this.samplesThroughS);
  }

  private copy<Column extends string>(
    from: Table<Column | 'timeS'>,
    to: TableBuilder<Column | 'timeS'>,
    afterS: number,
  ): number {
    let throughS = afterS;
    for (let i = firstIndexFrom(from.timeS, afterS); i < from.length && from.timeS[i] <= this.span.endS; i++) {
      if (from.timeS[i] === afterS) continue;
      to.push(rowAt(from, i));
      throughS = from.timeS[i];
    }
    return throughS;
  }
}
