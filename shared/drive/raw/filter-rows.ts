import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import { SignalFilter } from '../../gnss/smoother/signal-filter.ts';
import type { TrackRow } from '../../model/track.ts';
import { lagWarnings } from './outcomes.ts';
import { type RawTrackOptions, solvedRow } from './tracker.ts';

/** The live filter's rows, for `RawTracker.push` to feed. */
export function filterRows(
  { verticalSpeedSigmaMps }: RawTrackOptions,
  emit: (row: TrackRow) => void,
): { push(epoch: SignalEpoch): void; warnings(): string[] } {
  // Made late, since most receivers send no raw data.
  let filter: SignalFilter | undefined;
  return {
    push(epoch) {
      filter ??= new SignalFilter(verticalSpeedSigmaMps);
      const velocity = filter.push(epoch);
      if (velocity) emit(solvedRow(velocity, 'filter'));
    },
    warnings: () => lagWarnings(filter?.lag.lagS ?? 0),
  };
}
