import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import { joinRows, TableBuilder } from '../../math/series/table.ts';
import type { Drive, DriveOptions } from '../../model/drive.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn, type TrackMethod, type TrackRow } from '../../model/track.ts';
import { aboutInputs } from '../../text/about-inputs.ts';
import { UserError } from '../../text/user-error.ts';
import { lacksSmoothTrack } from '../tracks/choose-track.ts';
import { withPhaseAtRest } from './phase-at-rest.ts';
import { keepSource, keptSourceOf, type RawSource, readRawEpochs } from './raw-source.ts';
import type { RawSurvey } from './survey.ts';
import { type RawRowListener, RawTracker, type RawTrackOptions } from './tracker.ts';
import { WindowedSmoother } from './windowed-smoother.ts';

const NOT_KEPT = 'this copy of the drive has no raw measurements to smooth. Decode it again with the method smooth.';
const CHANGED = 'the raw measurements can no longer be read as they were decoded. Decode them again.';
const NO_RAW_DATA =
  'there are no raw measurements (UBX RXM-RAWX, RTCM MSM or RINEX observations). Use the method receiver or position.';
const NO_DATE = 'the RTCM observations give only the time of week. Add a navigation file of that day.';

/** Solves the tracks that come from raw measurements, with every ephemeris that the survey found. */
export function solveRawTracks(survey: RawSurvey, options: DriveOptions): Pick<Drive, 'tracks' | 'unavailable'> {
  if (!survey.hasRawEpochs && survey.lacksDate) {
    return { tracks: {}, unavailable: { doppler: NO_DATE, carrier: NO_DATE, best: NO_DATE } };
  }
  if (!survey.hasRawEpochs) return { tracks: {}, unavailable: { doppler: NO_RAW_DATA, carrier: NO_RAW_DATA } };
  const { systems, verticalSpeedSigmaMps, onProgress } = options;
  const source = survey.source();
  const tracks: Drive['tracks'] = {};
  keepSource(tracks, { source, options: { systems, verticalSpeedSigmaMps } });
  if (options.method === 'receiver') return { tracks, unavailable: {} };
  const builders = new Map<TrackMethod, TableBuilder<TrackColumn>>();
  const onRow = (solvedBy: TrackMethod, row: TrackRow): void => {
    if (!builders.has(solvedBy)) builders.set(solvedBy, new TableBuilder(TRACK_COLUMNS));
    builders.get(solvedBy)?.push(row);
  };
  const windows: Track[] = [];
  const smooths =
    (options.smooth && !['doppler', 'carrier'].includes(options.method ?? '')) || options.method === 'smooth';
  const onSmoothed = smooths ? (rows: Track): number => windows.push(rows) : undefined;
  const { tracker, warnings } = readTracks(source, options, { onRow, onSmoothed, onProgress });
  for (const warning of warnings) survey.warn(warning);
  for (const [solvedBy, rows] of builders) tracks[solvedBy] = rows.toTable();
  if (smooths && tracks.best) tracks.smooth = joinRows(TRACK_COLUMNS, windows);
  return { tracks, unavailable: tracker.unavailable() };
}

/** Reads the raw measurements again for a drive that was built without `smooth`. It does nothing if there are none. */
export function addSmoothTrack(drive: Drive): void {
  const kept = keptSourceOf(drive);
  if (!kept && lacksSmoothTrack(drive)) throw new UserError(aboutInputs(drive.inputs, NOT_KEPT));
  if (!kept || drive.tracks.smooth || drive.unavailable.smooth) return;
  const windows: Track[] = [];
  const listener = { onRow: (): void => {}, onSmoothed: (rows: Track): number => windows.push(rows) };
  const { tracker, warnings } = readTracks(kept.source, { ...kept.options, method: 'smooth' }, listener);
  const reason = tracker.unavailable().best;
  if (reason && drive.tracks.best) throw new UserError(aboutInputs(drive.inputs, CHANGED));
  if (reason) drive.unavailable.smooth = reason;
  else drive.tracks.smooth = joinRows(TRACK_COLUMNS, windows);
  drive.warnings.push(...warnings.filter((warning) => !drive.warnings.includes(warning)));
}

export interface TrackListener {
  onRow: RawRowListener;
  /** With this the signals are smoothed too. Its rows come a window at a time. */
  onSmoothed?: (rows: Track) => void;
  /** May throw to cancel. */
  onProgress?: (share: number) => void;
}

/** Reads the raw measurements once, with every ephemeris that the survey found, and solves them. */
export function readTracks(
  source: RawSource,
  options: RawTrackOptions,
  { onRow, onSmoothed, onProgress }: TrackListener,
): { tracker: RawTracker; warnings: string[] } {
  const rows = options.keepResiduals ? { push: onRow, finish(): void {} } : withPhaseAtRest(source.intervalS, onRow);
  const tracker = new RawTracker(source.ephemerides, options, rows.push);
  const warnings: string[] = [];
  let done = 0;
  const read = (onSignals?: (epoch: SignalEpoch) => void): void => {
    const noteProgress = (share: number): void => {
      done = share;
      onProgress?.(share);
    };
    warnings.push(
      ...readRawEpochs(source, { onEpoch: (epoch) => tracker.push(epoch, onSignals), onProgress: noteProgress }),
    );
    rows.finish();
    warnings.push(...tracker.warnings());
  };
  if (!onSmoothed) read();
  else {
    const smoother = new WindowedSmoother({ ...options, onWait: () => onProgress?.(done) }, onSmoothed);
    const found = smoother.run(read);
    warnings.push(...found);
  }
  return { tracker, warnings };
}
