import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import type { Track } from '../../model/track.ts';
import { type RawSource, readRawEpochs } from './raw-source.ts';
import { type RawRowListener, RawTracker, type RawTrackOptions } from './tracker.ts';
import { WindowedSmoother } from './windowed-smoother.ts';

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
  const tracker = new RawTracker(source.ephemerides, options, onRow);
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
