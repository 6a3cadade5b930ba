import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { type SignalEpoch, velocityOf } from '../../gnss/smoother/signal-epoch.ts';
import type { VelocitySolution } from '../../gnss/solver/solution.ts';
import { horizontalVariance, isAtRest } from '../../gnss/solver/velocity-solver.ts';
import { secondsBetween } from '../../gnss/time.ts';
import { joinRows, TableBuilder } from '../../math/series/table.ts';
import type { Drive, DriveOptions } from '../../model/drive.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn, type TrackMethod, type TrackRow } from '../../model/track.ts';
import { aboutInputs } from '../../text/about-inputs.ts';
import { UserError } from '../../text/user-error.ts';
import { lacksSmoothTrack } from '../tracks/choose-track.ts';
import type { RawOutcomes } from './outcomes.ts';
import { keptSources, type RawSource, type RawSurvey, readRawEpochs } from './survey.ts';
import { type RawRowListener, RawTracker, type RawTrackOptions, solvedRow } from './tracker.ts';
import { WindowedSmoother } from './windowed-smoother.ts';

const NOT_KEPT = 'this copy of the drive has no raw measurements to smooth. Decode it again with the method smooth.';
const CHANGED = 'the raw measurements can no longer be read as they were decoded. Decode them again.';
const NO_RAW_DATA =
  'there are no raw measurements (UBX RXM-RAWX, RTCM MSM or RINEX observations). Use the method receiver or position.';
const NO_DATE = 'the RTCM observations give only the time of week. Add a navigation file of that day.';

/** Solves the tracks that come from raw measurements, with every ephemeris that the survey found. */
export function solveRawTracks(survey: RawSurvey, options: DriveOptions): Pick<Drive, 'tracks' | 'unavailable'> {
  if (!survey.hasRawEpochs) {
    const reason = survey.lacksDate ? NO_DATE : NO_RAW_DATA;
    return { tracks: {}, unavailable: { doppler: reason, carrier: reason, ...(survey.lacksDate && { best: reason }) } };
  }
  const { systems, verticalSpeedSigmaMps, onProgress } = options;
  const source = survey.source();
  const tracks: Drive['tracks'] = {};
  keptSources.set(tracks, { source, options: { systems, verticalSpeedSigmaMps } });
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
  const { outcomes, warnings } = readTracks(source, options, { onRow, onSmoothed, onProgress });
  for (const warning of warnings) survey.warn(warning);
  for (const [solvedBy, rows] of builders) tracks[solvedBy] = rows.toTable();
  if (smooths && tracks.best) tracks.smooth = joinRows(TRACK_COLUMNS, windows);
  return { tracks, unavailable: outcomes.unavailable() };
}

/** Reads the raw measurements again for a drive that was built without `smooth`. It does nothing if there are none. */
export function addSmoothTrack(drive: Drive): void {
  const kept = keptSources.get(drive.tracks);
  if (!kept && lacksSmoothTrack(drive)) throw new UserError(aboutInputs(drive.inputs, NOT_KEPT));
  if (!kept || drive.tracks.smooth || drive.unavailable.smooth) return;
  const windows: Track[] = [];
  const listener = { onRow: (): void => {}, onSmoothed: (rows: Track): number => windows.push(rows) };
  const { outcomes, warnings } = readTracks(kept.source, { ...kept.options, method: 'smooth' }, listener);
  const reason = outcomes.unavailable().best;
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
): { outcomes: RawOutcomes; warnings: string[] } {
  const rows = options.keepResiduals ? { push: onRow, finish(): void {} } : withPhaseAtRest(source.intervalS, onRow);
  const tracker = new RawTracker(source.ephemerides, options, rows.push);
  const warnings: string[] = [];
  let done = 0;
  const noteProgress = (share: number): void => {
    done = share;
    onProgress?.(share);
  };
  const read = (onSignals?: (epoch: SignalEpoch) => void): void => {
    warnings.push(...readRawEpochs(source, (epoch) => tracker.push(epoch, onSignals), noteProgress));
    rows.finish();
    warnings.push(...tracker.outcomes.warnings());
  };
  if (!onSmoothed) read();
  else {
    const smoother = new WindowedSmoother({ ...options, onWait: () => onProgress?.(done) }, onSmoothed);
    const found = smoother.run(read);
    warnings.push(...found);
  }
  return { outcomes: tracker.outcomes, warnings };
}

const MOST_INTERVALS = 8;
/** Rows are dated at an epoch or halfway to it. */
const LONGEST_STEP_INTERVALS = 1.25;

/**
 * The first epoch of a run of phase has only its Doppler. At rest, the phase of the intervals that follow says the
 * same far better, so offline such a row of `best` waits for them and takes their mean.
 */
function withPhaseAtRest(intervalS: number, emit: RawRowListener): { push: RawRowListener; finish(): void } {
  /** A Doppler solution, and the phase solutions at rest since. */
  const held: VelocitySolution[] = [];
  const finish = (): void => {
    const [first, ...later] = held.splice(0);
    if (!first) return;
    const improves = later.length > 0 && horizontalVariance(later[0]) < horizontalVariance(first);
    const meanMps = (axis: number): number =>
      later.reduce((sum, each) => sum + each.velocityMps[axis], 0) / later.length;
    const revised = improves
      ? { ...later[0], time: first.time, place: first.place, velocityMps: [0, 1, 2].map(meanMps) }
      : first;
    for (const solution of [revised, ...later])
      emit('best', solvedRow(velocityOf(solution), solution.method), solution);
  };
  const continuesRest = (solution: VelocitySolution): boolean =>
    held.length > 0 &&
    held.length <= MOST_INTERVALS &&
    solution.method !== 'doppler' &&
    isAtRest(solution) &&
    secondsBetween(held[held.length - 1].time, solution.time) < LONGEST_STEP_INTERVALS * intervalS;
  return {
    push(method, row, solution) {
      const continues = method === 'best' && continuesRest(solution);
      if (method === 'best' && !continues) finish();
      const begins = method === 'best' && solution.method === 'doppler' && row.speedMps < STANDSTILL_MPS;
      if (continues || begins) held.push(solution);
      else emit(method, row, solution);
    },
    finish,
  };
}
