import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { TRACK_COLUMNS, type Track, type TrackRow, trackRow } from '../../model/track.ts';
import { differencePositions } from '../position-difference.ts';
import { Kalman } from './kalman.ts';
import { smoothManoeuvres } from './manoeuvre-smoother.ts';
import { hasVelocity, MotionEstimator } from './motion-estimator.ts';
import { STATES } from './motion-model.ts';
import { applyEstimate, FILTER_METHOD, LONGEST_COAST_S, TrackFilter } from './track-filter.ts';

/** A long stretch is smoothed in blocks, which bounds the working memory. Each sees this far into its neighbours. */
const BLOCK_ROWS = 8000;
const MARGIN_S = 60;
/** The others are shared with the source. */
const FILTERED_COLUMNS = TRACK_COLUMNS.filter(
  (name) => !['timeS', 'heightM', 'vuMps', 'quality', 'satellites', 'method'].includes(name),
);

/** The rows from `start` up to `end`. */
interface Rows {
  start: number;
  end: number;
}

/** The Kalman filter run both ways in time: the same rows, each estimated from the whole track. It uses no compass. */
export function smoothTrack(source: Track): Track {
  const track = hasKnownValue(source.veMps) || hasKnownValue(source.speedMps) ? source : differencePositions(source);
  const smoothed = { ...track, method: new Float64Array(track.length).fill(FILTER_METHOD) };
  for (const name of FILTERED_COLUMNS) smoothed[name] = track[name].slice();
  const kalman = new Kalman(STATES, true);
  for (const stretch of unbrokenStretches(track)) {
    for (let start = stretch.start; start < stretch.end; start += BLOCK_ROWS) {
      const block = { start, end: Math.min(start + BLOCK_ROWS, stretch.end) };
      smoothRows(track, withMargins(track, block, stretch), kalman, (index, row) => {
        if (index >= block.start && index < block.end)
          for (const name of FILTERED_COLUMNS) smoothed[name][index] = row[name];
      });
    }
  }
  return smoothed;
}

/** Each begins and ends with a velocity, and has no gap between its velocities. */
function* unbrokenStretches(track: Track): Generator<Rows> {
  const { timeS } = track;
  const gapS = Math.min(longestStepS(timeS), LONGEST_COAST_S);
  for (let start = 0; start < track.length; ) {
    let last = start;
    if (hasVelocity(trackRow(track, start))) {
      for (let i = start + 1; timeS[i] > timeS[i - 1] && timeS[i] - timeS[last] <= gapS; i++) {
        if (hasVelocity(trackRow(track, i))) last = i;
      }
    }
    if (last > start) yield { start, end: last + 1 };
    start = last + 1;
  }
}

function withMargins(track: Track, block: Rows, stretch: Rows): Rows {
  const timesS = track.timeS.subarray(stretch.start, stretch.end);
  let start = stretch.start + firstIndexFrom(timesS, track.timeS[block.start] - MARGIN_S);
  while (!hasVelocity(trackRow(track, start))) start--;
  return { start, end: stretch.start + firstIndexFrom(timesS, track.timeS[block.end - 1] + MARGIN_S) };
}

function smoothRows(
  track: Track,
  { start, end }: Rows,
  kalman: Kalman,
  emit: (index: number, row: TrackRow) => void,
): void {
  const timesS = track.timeS.subarray(start, end);
  const stepsS = Array.from(timesS, (timeS, i) => (i === 0 ? 0 : timeS - timesS[i - 1]));
  const estimator = new MotionEstimator();
  const motions = stepsS.map((stepS, i) => estimator.estimate(trackRow(track, start + i), stepS));
  smoothManoeuvres(motions, stepsS);
  const filter = new TrackFilter(kalman);
  const contexts = motions.map((motion, i) => {
    const context = filter.step(trackRow(track, start + i), motion, stepsS[i]);
    kalman.mark();
    return context;
  });
  kalman.smooth((i, estimate) => emit(start + i, applyEstimate(trackRow(track, start + i), contexts[i], estimate)));
}
