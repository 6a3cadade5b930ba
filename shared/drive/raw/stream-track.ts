import { smoothTrack } from '../../azimuth/filter/smoother.ts';
import type { VelocitySolution } from '../../gnss/solver/solution.ts';
import type { RawMethod } from '../../gnss/solver/velocity-solver.ts';
import { DAY_S } from '../../gnss/time.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import type { Drive, Input } from '../../model/drive.ts';
import { type Fix, hasFix } from '../../model/sink.ts';
import { type Track, type TrackRow, trackRow } from '../../model/track.ts';
import { aboutInputs } from '../../text/about-inputs.ts';
import { UserError } from '../../text/user-error.ts';
import { BestSource, mixWarnings } from '../tracks/best-source.ts';
import { ownTrack } from '../tracks/choose-track.ts';
import { readTracks } from './solve-tracks.ts';
import { RawSurvey, surveyInputs } from './survey.ts';
import type { RawTrackOptions } from './tracker.ts';

const FIXES_TIMED = 256;

/** Notes when the receiver gave fixes of its own, without keeping them. */
class FixTimingSurvey extends RawSurvey {
  readonly fixSpan = { startS: Number.POSITIVE_INFINITY, endS: Number.NEGATIVE_INFINITY };
  readonly firstFixesS: number[] = [];
  hasFixes = false;

  override fix(fix: Fix): void {
    super.fix(fix);
    if (!hasFix(fix)) return;
    this.hasFixes = true;
    if (!fix.dated) return;
    this.fixSpan.startS = Math.min(this.fixSpan.startS, fix.timeS);
    this.fixSpan.endS = Math.max(this.fixSpan.endS, fix.timeS);
    if (this.firstFixesS.length < FIXES_TIMED) this.firstFixesS.push(fix.timeS);
  }
}

export interface StreamOptions extends RawTrackOptions {
  method: RawMethod | 'smooth';
  /** The drive without its raw tracks. It is asked for only if a raw row is poor or missing. */
  receiverDrive(): Drive;
  onProgress?: (share: number) => void;
}

/**
 * Solves the raw measurements of the inputs in two passes and flat memory, and gives the warnings.
 * Gives undefined, having emitted nothing, if they are no part of the track, or if that takes the whole drive to tell.
 */
export function streamRawTrack(
  inputs: Input[],
  options: StreamOptions,
  emit: (row: TrackRow, solution?: VelocitySolution) => void,
): string[] | undefined {
  const { method, onProgress } = options;
  const survey = surveyInputs(inputs, () => new FixTimingSurvey());
  const source = survey.source();
  const solvedBy = method === 'smooth' ? 'best' : method;
  const takesOwn = solvedBy === 'best' && !options.keepResiduals;
  if (takesOwn && !survey.hasRawEpochs && (survey.hasFixes || !survey.lacksDate)) return undefined;
  const mixes = takesOwn && survey.hasFixes;
  const { startS, endS } = survey.fixSpan;
  if (mixes && !source.inputs.every(([, span]) => span.startS - endS < DAY_S && startS - span.endS < DAY_S))
    return undefined;

  let filtered: Track | undefined;
  const counts = { own: 0, raw: 0 };
  const takeOwn = (track: Track, row: number): void => {
    if (method === 'smooth') filtered ??= smoothTrack(track);
    counts.own++;
    emit(trackRow(filtered ?? track, row));
  };
  const own = new LatestResult<Track | undefined>();
  const track = (): Track | undefined => own.of(survey, [], () => ownTrack(options.receiverDrive())?.track);
  const ownRows = { startS, endS, intervalS: usualIntervalS(survey.firstFixesS), track };
  const best = mixes ? new BestSource(ownRows, source.intervalS, takeOwn) : undefined;
  const offer = (row: TrackRow, solution?: VelocitySolution): void => {
    if (best && !best.keeps(row)) return;
    counts.raw++;
    emit(row, solution);
  };
  let solved = false;
  const onRow = (_: RawMethod, row: TrackRow, solution: VelocitySolution): void => {
    solved = true;
    if (method !== 'smooth') offer(row, solution);
  };
  const onSmoothed = (rows: Track): void => {
    for (let row = 0; solved && row < rows.length; row++) offer(trackRow(rows, row));
  };
  const listener = { onRow, onSmoothed: method === 'smooth' ? onSmoothed : undefined, onProgress };
  const { outcomes, warnings: found } = readTracks(source, options, listener);
  for (const warning of found) survey.warn(warning);
  if (!solved) {
    if (mixes) return undefined;
    const names = inputs.map(({ name }) => name);
    throw new UserError(aboutInputs(names, [outcomes.unavailable()[solvedBy], ...survey.warnings].join(' ')));
  }
  best?.finish();
  const warnings = [
    ...survey.warnings,
    ...(method === 'smooth' ? [] : outcomes.unsolved(method)),
    ...mixWarnings(counts.own, counts.own + counts.raw),
  ];
  return survey.isSimulated ? ['This drive is simulated.', ...warnings] : warnings;
}
