import { TRACK_COLUMNS, type Track, type TrackRow } from '../../drive/drive.ts';
import { firstIndexFrom, longestStepS } from '../../series/sampling.ts';
import { hasKnownValue, TableBuilder } from '../../series/table.ts';
import { blankTrackRow } from '../azimuth.ts';
import { differencePositions } from '../position-difference.ts';
import { type FilterOptions, LONGEST_COAST_S } from './filter-options.ts';
import { filteredRow, unfilteredRow } from './filtered-row.ts';
import { reviseInHindsight } from './hindsight.ts';
import { hasVelocity, MotionSensor } from './motion-sensor.ts';
import { TrackFilter } from './track-filter.ts';

/** A long track is smoothed in blocks, which keeps memory flat. Each sees this far into its neighbours. */
const BLOCK_ROWS = 8000;
const MARGIN_S = 60;

/** The Kalman filter run both ways in time: the same rows, each estimated from the whole track. It uses no compass. */
export function smoothTrack(source: Track, options: FilterOptions = {}): Track {
  const track = hasKnownValue(source.veMps) || hasKnownValue(source.speedMps) ? source : differencePositions(source);
  const smoothed = new TableBuilder(TRACK_COLUMNS);
  const gapS = Math.min(longestStepS(track.timeS), LONGEST_COAST_S);
  for (let start = 0; start < track.length; start += BLOCK_ROWS) {
    const end = Math.min(start + BLOCK_ROWS, track.length);
    const first = Math.min(firstIndexFrom(track.timeS, track.timeS[start] - MARGIN_S), start);
    const last = Math.max(firstIndexFrom(track.timeS, track.timeS[end - 1] + MARGIN_S), end);
    const rows = Array.from({ length: last - first }, (_, i) => trackRow(track, first + i));
    const block = splitAtGaps(rows, gapS).flatMap((stretch) => smoothStretch(stretch, options));
    for (let i = start; i < end; i++) smoothed.push(block[i - first]);
  }
  return smoothed.toTable();
}

function trackRow(track: Track, index: number): TrackRow {
  const row = blankTrackRow();
  for (const name of TRACK_COLUMNS) row[name] = track[name][index];
  return row;
}

/** Stretches that begin and end with a velocity and have no gap in it. Every row outside them stands alone. */
function splitAtGaps(rows: TrackRow[], gapS: number): TrackRow[][] {
  const stretches: TrackRow[][] = [];
  for (let start = 0; start < rows.length; ) {
    let last = start;
    for (let i = start + 1; i < rows.length && hasVelocity(rows[start]); i++) {
      if (!(rows[i].timeS > rows[i - 1].timeS && rows[i].timeS - rows[last].timeS <= gapS)) break;
      if (hasVelocity(rows[i])) last = i;
    }
    stretches.push(rows.slice(start, last + 1));
    start = last + 1;
  }
  return stretches;
}

function smoothStretch(rows: TrackRow[], options: FilterOptions): TrackRow[] {
  if (rows.length === 1) return [unfilteredRow(rows[0])];
  const stepsS = rows.map((row, i) => (i === 0 ? 0 : row.timeS - rows[i - 1].timeS));
  const sensor = new MotionSensor(options.sigmaVelocityMps);
  const motions = rows.map((row, i) => sensor.sense(row, stepsS[i]));
  reviseInHindsight(motions, stepsS);
  const filter = new TrackFilter(true);
  const contexts = rows.map((row, i) => {
    const context = filter.step(row, motions[i], stepsS[i]);
    filter.kalman.mark();
    return context;
  });
  const smoothed = [...rows];
  filter.kalman.smooth((i, estimate) => {
    smoothed[i] = filteredRow(rows[i], contexts[i], estimate);
  });
  return smoothed;
}
