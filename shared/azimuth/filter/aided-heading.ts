import type { Track } from '../../records/track.ts';
import { rowAt, type Table, unknownColumn } from '../../series/table.ts';
import { aidedHeading, HeadingFilter } from './heading-filter.ts';

/** Enough rows with an azimuth to tell which way the compass faces. */
const ROWS_TO_FIND_OFFSET = 2000;

export interface CompassSeries {
  timeS: ArrayLike<number>;
  /** Corrected for iron and deviation where a calibration is at hand. A fixed offset, such as declination, may remain. */
  headingDeg: ArrayLike<number>;
}

/** See `AidedHeading`. It is deliberately no `Track`, so that no comparison can take it. */
export type AidedHeadings = Table<'timeS' | 'headingDeg' | 'sigmaHeadingDeg'> & { usedCompass: true };

/** Where the platform points at each compass sample, also at a standstill and in an outage. `track` is smoothed. */
export function smoothHeading(track: Track, compass: CompassSeries): AidedHeadings {
  const trial = new HeadingFilter(false);
  run(trial, track, compass, ROWS_TO_FIND_OFFSET);
  const filter = new HeadingFilter(true, trial.offsetDeg);
  const marked = run(filter, track, compass, Number.POSITIVE_INFINITY);
  const { length } = compass.timeS;
  const headingDeg = unknownColumn(length);
  const sigmaHeadingDeg = unknownColumn(length);
  filter.kalman.smooth((mark, estimate) => {
    ({ headingDeg: headingDeg[marked[mark]], sigmaHeadingDeg: sigmaHeadingDeg[marked[mark]] } = aidedHeading(estimate));
  });
  return { usedCompass: true, length, timeS: Float64Array.from(compass.timeS), headingDeg, sigmaHeadingDeg };
}

/** Feeds both series in the order of time, and returns the compass samples that were marked for smoothing. */
function run(filter: HeadingFilter, track: Track, compass: CompassSeries, mostAzimuths: number): number[] {
  const marked: number[] = [];
  for (let sample = 0, row = 0, azimuths = 0; sample < compass.timeS.length && azimuths < mostAzimuths; sample++) {
    for (; row < track.length && track.timeS[row] < compass.timeS[sample]; row++) {
      filter.pushRow(rowAt(track, row));
      if (filter.started && !Number.isNaN(track.azimuthDeg[row])) azimuths++;
    }
    filter.pushHeading(compass.timeS[sample], compass.headingDeg[sample]);
    if (Number.isNaN(compass.headingDeg[sample]) || !filter.started) continue;
    filter.kalman.mark();
    marked.push(sample);
  }
  return marked;
}
