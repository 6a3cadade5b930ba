import { batch, effect, signal } from '@preact/signals';
import type { Comparable } from '../../../shared/analysis/pairing/north-and-axes.ts';
import type { Analysis } from '../../../shared/analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import type { Outcome } from '../../state/live/analyst/outcome.ts';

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
