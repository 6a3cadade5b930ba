import type { VelocitySolution } from '../../gnss/solver/solution.ts';
import type { RawMethod } from '../../gnss/solver/velocity-solver.ts';
import type { Input } from '../../records/drive.ts';
import { FIX_QUALITY, type Fix } from '../../records/sink.ts';
import type { TrackRow } from '../../records/track.ts';
import { UserError } from '../../text/user-error.ts';
import { LEAST_COVERAGE } from '../tracks/choose-track.ts';
import { RawSurvey, readRawEpochs, surveyInputs } from './survey.ts';
import { RawTracker, type RawTrackOptions } from './tracker.ts';

/** `best` falls back on the receiver when raw rows are few. Holding back more than this to find out would not be flat. */
const MOST_ROWS_HELD = 4000;

class FixCountingSurvey extends RawSurvey {
  readonly fixCounts = new Map<string, number>();

  override fix(fix: Fix): void {
    super.fix(fix);
    if (fix.quality !== FIX_QUALITY.none) this.fixCounts.set(fix.source, (this.fixCounts.get(fix.source) ?? 0) + 1);
  }
}

/**
 * Solves the raw measurements of the inputs in two passes and flat memory, and gives the warnings.
 * Gives undefined, having emitted nothing, if `best` should come from the receiver's own solution instead.
 */
export function streamRawTrack(
  inputs: Input[],
  options: RawTrackOptions & { method: RawMethod },
  emit: (row: TrackRow, solution: VelocitySolution) => void,
): string[] | undefined {
  const { method } = options;
  const survey = surveyInputs(inputs, () => new FixCountingSurvey());
  const fixes = method === 'best' && !options.keepResiduals ? Math.max(0, ...survey.fixCounts.values()) : 0;
  let held: [TrackRow, VelocitySolution][] | undefined = [];
  const tracker = new RawTracker(survey.ephemerides, options, (_, row, solution) => {
    if (!held) emit(row, solution);
    else if (held.push([row, solution]) > Math.min(LEAST_COVERAGE * fixes, MOST_ROWS_HELD)) {
      for (const entry of held) emit(...entry);
      held = undefined;
    }
  });
  readRawEpochs(survey, (epoch) => tracker.push(epoch));
  const warnings = [...survey.warnings, ...tracker.warnings(), ...tracker.unsolved(method)];
  if (!held) return survey.isSimulated ? ['This drive is simulated.', ...warnings] : warnings;
  if (fixes > 0 || (method === 'best' && !options.keepResiduals && !survey.hasRawEpochs && !survey.lacksDate))
    return undefined;
  const names = inputs.map(({ name }) => name).join(', ');
  throw new UserError([`${names}: ${tracker.unavailable()[method]}`, ...survey.warnings].join(' '));
}
