import { DopplerLag } from '../../gnss/smoother/doppler-lag.ts';
import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import { DEFAULT_VERTICAL_SPEED_SIGMA_MPS } from '../../gnss/solver/velocity-solver.ts';
import type { Track } from '../../model/track.ts';
import { lagWarnings } from './outcomes.ts';
import type { SignalWindow } from './window-queue.ts';
import { WindowQueue } from './window-queue.ts';

/** Enough to learn a receiver's noise from, and little enough to hold. The last window has up to half as many more. */
const WINDOW_EPOCHS = 2000;
const HELD_EPOCHS = 1.5 * WINDOW_EPOCHS;
/** A window sees this far into its neighbours, or this many epochs if that is less. */
const MARGIN_S = 15;
const MOST_MARGIN_EPOCHS = WINDOW_EPOCHS / 4;

export interface SmoothingOptions {
  verticalSpeedSigmaMps?: number;
  /** Called while another thread is waited for. It may throw to cancel. */
  onWait?: () => void;
}

/** Smooths a drive of any length in overlapping windows, so in flat memory. */
export class WindowedSmoother {
  private readonly queue: WindowQueue;
  private readonly verticalSpeedSigmaMps: number;
  private readonly lag = new DopplerLag();
  private epochs: SignalEpoch[] = [];
  private doneS = Number.NEGATIVE_INFINITY;

  constructor(options: SmoothingOptions, emit: (rows: Track) => void) {
    this.queue = new WindowQueue(emit, options.onWait ?? ((): void => {}));
    this.verticalSpeedSigmaMps = options.verticalSpeedSigmaMps ?? DEFAULT_VERTICAL_SPEED_SIGMA_MPS;
  }

  /** Smooths the epochs that `read` pushes, and gives the warnings. */
  run(read: (push: (epoch: SignalEpoch) => void) => void): string[] {
    try {
      read((epoch) => this.push(epoch));
      this.queue.finish(this.windowOf(this.epochs, Number.POSITIVE_INFINITY));
      return lagWarnings(this.lag.lagS);
    } finally {
      this.queue.stop();
    }
  }

  private push(epoch: SignalEpoch): void {
    const { epochs } = this;
    this.lag.watch(epoch);
    epochs.push(epoch);
    if (epochs.length === WINDOW_EPOCHS) this.queue.expectSeveral();
    if (epochs.length < HELD_EPOCHS) return;
    // Rows lie at an epoch or halfway between two, so none is near this seam, which both windows must cut alike.
    const seamS = (3 * epochs[WINDOW_EPOCHS].timeS + epochs[WINDOW_EPOCHS + 1].timeS) / 4;
    const first = epochs.findIndex(({ timeS }) => timeS > seamS - MARGIN_S) - 1;
    const last = epochs.findLastIndex(({ timeS }) => timeS < seamS + MARGIN_S) + 1;
    this.queue.add(this.windowOf(epochs.slice(0, Math.min(last, WINDOW_EPOCHS + MOST_MARGIN_EPOCHS) + 1), seamS));
    this.epochs = epochs.slice(Math.max(first, WINDOW_EPOCHS - MOST_MARGIN_EPOCHS));
    this.doneS = seamS;
  }

  private windowOf(epochs: SignalEpoch[], endS: number): SignalWindow {
    const settings = { dopplerLagS: this.lag.lagS, verticalSpeedSigmaMps: this.verticalSpeedSigmaMps };
    return { epochs, core: { startS: this.doneS, endS }, settings };
  }
}
