import { batch, computed, effect, signal } from '@preact/signals';
import type { Comparable } from '../../../shared/analysis/pairing/north-and-axes.ts';
import type { Analysis } from '../../../shared/analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import type { Outcome } from '../../state/live/analyst/outcome.ts';
import { comparison, onFeed } from '../../state/session/live-feed.ts';
import { activeProfile } from '../../state/session/profiles.ts';
import { session } from '../../state/session/session.ts';
import { playSound } from '../../state/session/sounds.ts';
import { Capture } from './model/capture.ts';
import { haveSame } from './model/profile-changes.ts';

/** The running result is worked out less often as it gets costlier. */
const ROWS_PER_REFRESH_MS = 20;
const SHORTEST_REFRESH_MS = 700;
const LONGEST_REFRESH_MS = 10_000;

interface Captured extends Comparable {
  simulated: boolean;
}

/** Gathers live data for one calibration step. It goes on while another screen is shown. */
export class Measurement {
  readonly running = signal(false);
  /** By the data's clock, in whole seconds. */
  readonly elapsedS = signal(0);
  /** Null until there is a compass sample. */
  readonly captured = signal<Captured | null>(null);
  /** The profile that the result was put into. */
  readonly saved = signal<Profile | null>(null);
  /** Whether the profile in use still holds the result, whatever it is called by now. */
  readonly isSaved = computed(() => {
    const [saved, inUse] = [this.saved.value, activeProfile.value];
    return saved !== null && inUse !== null && haveSame(this.parts, saved, inUse);
  });
  /** The profile in force at the start. */
  before: Profile | null = null;
  private readonly parts: readonly (keyof Profile)[];
  private stopGathering = (): void => {};

  /** `parts` are those of a profile that the result fills or rests on. */
  constructor(parts: readonly (keyof Profile)[]) {
    this.parts = parts;
  }

  /** Ends by itself after `durationS`, or when the data's source or the compass changes. */
  start(durationS: number): void {
    this.finish();
    const startS = comparison.peek().nowS;
    const capture = new Capture({ startS, endS: startS + durationS });
    const ownTimeline = session.peek()?.timeline;
    let ownCompass: string | undefined;
    const unsubscribe = onFeed((update, paired, timeline) => {
      ownCompass ??= update.compassSource?.name;
      if (timeline !== ownTimeline || (update.compassSource?.name ?? ownCompass) !== ownCompass) return this.finish();
      capture.add(paired, update.compassSamples);
      const { nowS } = comparison.peek();
      this.elapsedS.value = Math.floor(Math.min(durationS, nowS - startS));
      if (nowS < capture.span.endS) return;
      playSound('leg-complete');
      this.finish();
    });
    const refresh = (): void => {
      this.publish(capture);
      const costMs = (capture.samples.length + capture.track.length) / ROWS_PER_REFRESH_MS;
      timer = setTimeout(refresh, Math.min(LONGEST_REFRESH_MS, SHORTEST_REFRESH_MS + costMs));
    };
    let timer = setTimeout(refresh, SHORTEST_REFRESH_MS);
    this.stopGathering = () => {
      unsubscribe();
      clearTimeout(timer);
      this.publish(capture);
    };
    this.before = activeProfile.peek();
    batch(() => {
      this.captured.value = null;
      this.saved.value = null;
      this.elapsedS.value = 0;
      this.running.value = true;
    });
  }

  finish(): void {
    if (this.running.peek()) this.stopGathering();
    this.running.value = false;
  }

  /** What the data came from is noted once, since the source may have changed by the end. */
  private publish({ track, samples }: Capture): void {
    const live = comparison.peek();
    const earlier = this.captured.peek();
    const source = earlier?.compass.source ?? live.chosen.heading.source;
    if (!source || samples.length === 0) return;
    const { utcS, variationDeg } = earlier && !Number.isNaN(earlier.utcS) ? earlier : live.chosen.heading.place;
    const simulated = earlier?.simulated ?? live.latest?.simulated ?? false;
    const compass = { source, samples: samples.toTable() };
    this.captured.value = { track: track.toTable(), method: live.track.method, compass, utcS, variationDeg, simulated };
  }
}

export interface FitQuestion {
  captured: Comparable;
  settings: AnalysisSettings;
}

/** Keeps an analysis up to date in a worker, since a fit takes long enough to freeze the instruments. */
export class BackgroundFit {
  /** Of an earlier question while `busy`. */
  readonly outcome = signal<Outcome<Analysis> | null>(null);
  readonly busy = signal(false);
  private worker: Worker | null = null;
  private waiting: FitQuestion | null = null;

  /** `question` gives null when there is nothing to fit, and undefined to keep the last outcome. */
  constructor(question: () => FitQuestion | null | undefined) {
    effect(() => {
      const asked = question();
      if (asked === null) this.clear();
      else if (asked && this.busy.peek()) this.waiting = asked;
      else if (asked) this.ask(asked);
    });
  }

  private ask(question: FitQuestion): void {
    this.worker ??= new Worker(new URL('./fit-worker.ts', import.meta.url), { type: 'module' });
    this.worker.onmessage = ({ data }) => this.answer(data);
    this.worker.onerror = ({ message }) =>
      this.answer({ problem: `The fit failed. ${message ?? 'Reload the window.'}` });
    this.worker.postMessage(question);
    this.waiting = null;
    this.busy.value = true;
  }

  private answer(outcome: Outcome<Analysis>): void {
    batch(() => {
      this.outcome.value = outcome;
      this.busy.value = false;
      if (this.waiting) this.ask(this.waiting);
    });
  }

  private clear(): void {
    this.worker?.terminate();
    this.worker = null;
    this.waiting = null;
    this.outcome.value = null;
    this.busy.value = false;
  }
}
