import { smoothTrack } from '../../azimuth/filter/smoother.ts';
import { DopplerLag } from '../../gnss/smoother/doppler-lag.ts';
import type { MotionSettings } from '../../gnss/smoother/motion.ts';
import { type PackedEpochs, packEpochs, unpackEpochs } from '../../gnss/smoother/packed-epochs.ts';
import type { SignalEpoch } from '../../gnss/smoother/signal-epoch.ts';
import { smoothSignals } from '../../gnss/smoother/smooth-signals.ts';
import { DEFAULT_VERTICAL_SPEED_SIGMA_MPS } from '../../gnss/solver/velocity-solver.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import { sliceRows, TableBuilder } from '../../math/series/table.ts';
import { TRACK_COLUMNS, type Track, type TrackColumn } from '../../model/track.ts';
import { listTrackRow } from '../tracks/listed-rows.ts';
import { lagWarnings } from './outcomes.ts';
import { solvedRow } from './tracker.ts';

/** A stretch of a drive that is smoothed by itself. Plain data, so that it can cross threads. */
export interface SignalWindow {
  epochs: PackedEpochs;
  settings: MotionSettings;
}

export function smoothWindow({ epochs, settings }: SignalWindow): Track {
  const rows = new TableBuilder(TRACK_COLUMNS);
  const values = new Float64Array(TRACK_COLUMNS.length);
  for (const velocity of smoothSignals(unpackEpochs(epochs), settings)) {
    listTrackRow(solvedRow(velocity, 'smooth'), values);
    rows.pushValues(values);
  }
  return rows.toTable();
}

/** The rows within the core, their positions smoothed by the Kalman filter. The other rows only steady its ends. */
function coreRows(track: Track, core: TimeSpan): Track {
  const { latDeg, lonDeg, sigmaPositionM } = track.length > 0 ? smoothTrack(track) : track;
  const [start, end] = [core.startS, core.endS].map((timeS) => firstIndexFrom(track.timeS, timeS));
  return sliceRows<TrackColumn>({ ...track, latDeg, lonDeg, sigmaPositionM }, start, end);
}

/** Another thread that runs `smoothWindow`. The calls are synchronous, because decoding is. */
export interface SmoothingThread {
  /** False while it is starting or has enough to do. */
  offer(window: SignalWindow): boolean;
  /** The result of the oldest window that it took. Undefined if that is not ready within the time. */
  take(waitMs: number): Track | undefined;
  stop(): void;
}

const WAIT_MS = 100;
/** A thread that is silent for this long has died. A window takes a second or two. */
const PATIENCE_MS = 60_000;
/** More windows than this are not let pile up behind one that is late. */
const MOST_WAITING = 12;
/** A first window takes this thread as long as this many take the other, so with no more left it would rather wait. */
const NOT_WORTH_HELPING = 4;

let startThread: (() => SmoothingThread | undefined) | undefined;

/** A host that has threads says so once. Without any, all windows are solved in turn, with the same result. */
export function useSmoothingThreads(start: () => SmoothingThread | undefined): void {
  startThread = start;
}

/** Solves windows in a second thread, or here if that falls behind, and gives their rows in order. */
class WindowQueue {
  private readonly emit: (rows: Track) => void;
  private readonly onWait: (() => void) | undefined;
  private readonly waiting: { window: SignalWindow; core: TimeSpan; offered?: boolean; rows?: Track }[] = [];
  private thread: SmoothingThread | undefined;
  private started = false;
  private added = 0;

  /** `onWait` may throw to cancel. */
  constructor(emit: (rows: Track) => void, onWait: (() => void) | undefined) {
    this.emit = emit;
    this.onWait = onWait;
  }

  /** A thread takes a while to start, and is of no use to a drive of one window. */
  expectSeveral(): void {
    if (!this.started) this.thread = startThread?.();
    this.started = true;
  }

  /** The last of one or two windows is solved here, since the other thread would be no faster. */
  add(window: SignalWindow, core: TimeSpan): void {
    const here = ++this.added <= 2 && core.endS === Number.POSITIVE_INFINITY;
    this.waiting.push({ window, core, rows: here ? smoothWindow(window) : undefined });
    this.advance(MOST_WAITING);
  }

  advance(mostLeft: number): void {
    const { waiting } = this;
    while (waiting.length > 0) {
      const [next] = waiting;
      const free = waiting.find(({ offered, rows }) => !offered && !rows);
      if (next.offered) next.rows ??= this.thread?.take(0);
      if (free && this.thread?.offer(free.window)) free.offered = true;
      else if (next.rows) {
        waiting.shift();
        this.emit(coreRows(next.rows, next.core));
      } else if (this.thread && waiting.length <= mostLeft) return;
      else if (free && (waiting.length > NOT_WORTH_HELPING || !next.offered)) free.rows = smoothWindow(free.window);
      else next.rows = this.await(next.window);
    }
  }

  stop(): void {
    this.thread?.stop();
    this.thread = undefined;
  }

  private await(window: SignalWindow): Track {
    for (let waitedMs = 0; this.thread && waitedMs < PATIENCE_MS; waitedMs += WAIT_MS) {
      const rows = this.thread.take(WAIT_MS);
      if (rows) return rows;
      this.onWait?.();
    }
    this.stop();
    return smoothWindow(window);
  }
}

/** Enough to learn a receiver's noise from, and little enough to hold. The last window has up to half as many more. */
const WINDOW_EPOCHS = 2000;
const HELD_EPOCHS = 1.5 * WINDOW_EPOCHS;
/** A window sees this far into its neighbours, or this many epochs if that is less. */
const MARGIN_S = 15;
const MOST_MARGIN_EPOCHS = WINDOW_EPOCHS / 4;
/** The other thread is looked after every so many epochs. */
const TENDING_EPOCHS = 200;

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
    this.queue = new WindowQueue(emit, options.onWait);
    this.verticalSpeedSigmaMps = options.verticalSpeedSigmaMps ?? DEFAULT_VERTICAL_SPEED_SIGMA_MPS;
  }

  /** Smooths the epochs that `read` pushes, and gives the warnings. */
  run(read: (push: (epoch: SignalEpoch) => void) => void): string[] {
    try {
      read((epoch) => this.push(epoch));
      this.cut(this.epochs, Number.POSITIVE_INFINITY);
      this.queue.advance(0);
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
    if (epochs.length % TENDING_EPOCHS === 0) this.queue.advance(MOST_WAITING);
    if (epochs.length < HELD_EPOCHS) return;
    // Rows lie at an epoch or halfway between two, so none is near this seam, which both windows must cut alike.
    const seamS = (3 * epochs[WINDOW_EPOCHS].timeS + epochs[WINDOW_EPOCHS + 1].timeS) / 4;
    const first = epochs.findIndex(({ timeS }) => timeS > seamS - MARGIN_S) - 1;
    const last = epochs.findLastIndex(({ timeS }) => timeS < seamS + MARGIN_S) + 1;
    this.cut(epochs.slice(0, Math.min(last, WINDOW_EPOCHS + MOST_MARGIN_EPOCHS) + 1), seamS);
    this.epochs = epochs.slice(Math.max(first, WINDOW_EPOCHS - MOST_MARGIN_EPOCHS));
  }

  private cut(epochs: SignalEpoch[], endS: number): void {
    const settings = { dopplerLagS: this.lag.lagS, verticalSpeedSigmaMps: this.verticalSpeedSigmaMps };
    this.queue.add({ epochs: packEpochs(epochs), settings }, { startS: this.doneS, endS });
    this.doneS = endS;
  }
}
