import { smoothTrack } from '../../azimuth/filter/smoother.ts';
import type { MotionSettings } from '../../gnss/smoother/motion.ts';
import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import { smoothSignals } from '../../gnss/smoother/smooth-signals.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import { sliceRows, TableBuilder } from '../../math/series/table.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn } from '../../model/track.ts';
import { listTrackRow } from '../tracks/listed-rows.ts';
import { solvedRow } from './solved-row.ts';

/** A stretch of a drive that is smoothed by itself. Plain data, so that it can cross threads. */
export interface SignalWindow {
  epochs: SignalEpoch[];
  /** The rows to give. The epochs outside it only steady its ends. */
  core: TimeSpan;
  settings: MotionSettings;
}

/** The velocities come from the signals. The positions are then smoothed with them by the Kalman filter. */
export function smoothWindow({ epochs, core, settings }: SignalWindow): Track {
  const rows = new TableBuilder(TRACK_COLUMNS);
  const values = new Float64Array(TRACK_COLUMNS.length);
  for (const velocity of smoothSignals(epochs, settings)) {
    listTrackRow(solvedRow(velocity, 'smooth'), values);
    rows.pushValues(values);
  }
  const track = rows.toTable();
  const { latDeg, lonDeg, sigmaPositionM } = track.length > 0 ? smoothTrack(track) : track;
  const [start, end] = [core.startS, core.endS].map((timeS) => firstIndexFrom(track.timeS, timeS));
  return sliceRows<TrackColumn>({ ...track, latDeg, lonDeg, sigmaPositionM }, start, end);
}
