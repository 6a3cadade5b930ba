import { AzimuthFilter } from '../../../shared/azimuth/filter/azimuth-filter.ts';
import type { AidedHeading } from '../../../shared/azimuth/filter/heading-filter.ts';
import { TRACK_COLUMNS, type Track } from '../../../shared/records/track.ts';
import { rowAt, type Table, TableBuilder } from '../../../shared/series/table.ts';

/** Runs the Kalman filter on live batches. The compass serves only `heldHeading`, never the track. */
export class LiveFilter {
  private readonly filter = new AzimuthFilter();

  /** Where the vehicle points, also at a standstill and in a GNSS outage. */
  get heldHeading(): AidedHeading {
    return this.filter.heading();
  }

  take(rows: Track, headings: Table<'timeS' | 'headingDeg'>): Track {
    const filtered = new TableBuilder(TRACK_COLUMNS);
    let sample = 0;
    const pushHeadingsUpTo = (timeS: number): void => {
      for (; headings.timeS[sample] <= timeS; sample++) {
        this.filter.pushHeading(headings.timeS[sample], headings.headingDeg[sample]);
      }
    };
    for (let i = 0; i < rows.length; i++) {
      pushHeadingsUpTo(rows.timeS[i]);
      filtered.push(this.filter.push(rowAt(rows, i)));
    }
    pushHeadingsUpTo(Number.POSITIVE_INFINITY);
    return filtered.toTable();
  }
}
